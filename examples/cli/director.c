/* Only a tree engine's own solver hands out subproblems, and it neither presolves nor knows whether
 * it suits the model. So a run opens with a short plain solve, which finishes an easy model, and
 * else leaves a point, a bound and the engine. Then the open pieces get turns, least bound first. */
#define _POSIX_C_SOURCE 200809L /* for clock_gettime */
#include "director.h"
#include "checkpoint.h"
#include "fingerprint.h"
#include "start.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A turn lacks its parent's warm start, so long ones waste least; but the longest chain of turns is
 * the time on any number of workers. So a crew's turn is a small share of all the time spent. */
enum { LEAST_SHARES = 256, SHARES_PER_WORKER = 4, LONGEST_SHARED_TURN = 5 /* seconds */ };

static const double least_time = 1e-9; /* as a limit of 0 would be none */

typedef struct {
    Piece *piece; /* NULL while the worker is idle */
    int turn;
    Order order;
} Post;

typedef struct {
    Model *m;
    miqp_options options;
    Plan *plan;
    const Crew *crew; /* NULL if the director takes the turns itself */
    uint64_t fingerprint;
    bool is_file_new;
    Proof proof;

    miqp_method engine;
    unsigned refusing_engines; /* a bit for each */
    Post *posts;
    int post_count, busy_count, turn_count;

    double started, next_save, turn_seconds;
    long long nodes, work;
    long long lent_nodes, lent_work; /* the parts of the limits that running turns may use */
    miqp_result ending;              /* why no more turns begin; MIQP_UNSOLVED while they do */
    miqp_result refusal, stall;      /* of the first engine that refused; why a piece is stuck */
} Director;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static miqp_result cause(miqp_status status, const char *message)
{
    return (miqp_result){.status = status, .message = message, .variable = NONE, .row = NONE};
}

static void end_with(Director *d, miqp_result ending)
{
    if (!d->ending.status)
        d->ending = ending;
}

static void end_by(Director *d, miqp_status status)
{
    end_with(d, cause(status, miqp_status_name(status)));
}

static void say(const Director *d, const char *line)
{
    if (d->options.log)
        d->options.log(line, d->options.user);
}

static void save(Director *d)
{
    Plan *plan = d->plan;
    if (plan->checkpoint)
        plan->is_unsaved = !save_checkpoint(plan->checkpoint, d->fingerprint, &d->proof);
    d->next_save = plan->checkpoint ? now() + plan->interval : INFINITY;
}

/* Progress and limits -------------------------------------------------------------------------- */

static miqp_result state_of(const Director *d, const Proof *proof)
{
    miqp_result state = proof_result(proof);
    state.method = d->engine;
    state.nodes = d->nodes;
    state.work = d->work;
    state.seconds = now() - d->started;
    return state;
}

static bool show(Director *d, miqp_result state)
{
    state.status = MIQP_UNSOLVED;
    bool stops = d->options.progress && d->options.progress(&state, d->options.user);
    if (stops)
        end_by(d, MIQP_STOPPED);
    return stops;
}

/* Shows a solve in this process, of the busy piece or else of the whole, as if it had ended. */
static int show_running(const miqp_result *so_far, void *user)
{
    Director *d = user;
    Proof view = d->proof;
    double bound = view.sense * so_far->bound;
    view.best = fmin(view.sense * so_far->objective, view.best);
    if (view.busy)
        view.closed_bound =
            fmin(fmax(bound, view.sense * view.busy->subproblem[0]), view.closed_bound);
    else
        view.whole_bound = fmax(bound, view.whole_bound);
    view.busy = NULL;

    miqp_result state = state_of(d, &view);
    state.nodes += so_far->nodes;
    state.work += so_far->work;
    return show(d, state);
}

static void check_limits(Director *d)
{
    const miqp_options *options = &d->options;
    miqp_result state = state_of(d, &d->proof);
    show(d, state);
    if (options->time_limit > 0 && state.seconds >= options->time_limit)
        end_by(d, MIQP_TIME_LIMIT);
    if (options->node_limit && d->nodes >= options->node_limit)
        end_by(d, MIQP_NODE_LIMIT);
    if (options->work_limit && d->work >= options->work_limit)
        end_by(d, MIQP_WORK_LIMIT);
}

static long long share_of(long long amount, long long shares)
{
    return (amount + shares - 1) / shares;
}

/* The opening ---------------------------------------------------------------------------------- */

/* Under MIQP_AUTO, this is about what the engines' race takes, but some seconds at most. */
static long long opening_work(const Director *d)
{
    double n = d->m->problem.n;
    return (long long)(d->options.method ? 0x1p24 : fmin(0x1p30 + 512 * n * n * n, 0x1p35));
}

static void relay_log(const char *line, void *user)
{
    say(user, line);
}

/* It gets half of each limit at most, so that a series of short runs still gets on. */
static void solve_opening(Director *d, double *x)
{
    miqp_options options = d->options;
    options.node_limit /= 2;
    options.work_limit = share_of(options.work_limit, 2);
    if (!options.work_limit || options.work_limit > opening_work(d))
        options.work_limit = opening_work(d);
    if (d->options.node_limit == 1) /* half of which would be no limit */
        options.work_limit = 1;
    double seconds = options.time_limit > 0 ? options.time_limit / 2 : INFINITY;
    seconds = fmin(d->next_save - now(), seconds);
    options.time_limit = isfinite(seconds) ? fmax(seconds, least_time) : 0;
    options.progress = show_running;
    options.log = relay_log;
    options.user = d;

    miqp_result result = solve_from_start(d->m, options, x);
    d->nodes = result.nodes;
    d->work = result.work;
    if (result.status < MIQP_INVALID_SIZE)
        enter_whole_result(&d->proof, &result, x);
    if (result.status == MIQP_UNBOUNDED || result.status >= MIQP_NUMERICAL)
        end_with(d, result);
    if (d->ending.status || d->proof.piece_count == 0)
        d->engine = result.method;
    else if (!d->engine)
        d->engine = is_tree_engine(result.method) ? result.method : MIQP_LOWRANK;
}

/* The turns ------------------------------------------------------------------------------------ */

static double next_turn_seconds(const Director *d)
{
    if (!d->crew)
        return d->next_save - now();
    if (d->proof.open_count < (size_t)(d->post_count - d->busy_count))
        return 0; /* workers are waiting for its parts */
    double shares = fmax(LEAST_SHARES, SHARES_PER_WORKER * (double)d->post_count);
    return fmin(d->turn_seconds / shares, fmin(LONGEST_SHARED_TURN, d->plan->interval));
}

/* Returns whether there was a piece for the idle post, and something left of each limit. */
static bool begin_turn(Director *d, Post *post)
{
    const miqp_options *options = &d->options;
    long long nodes = options->node_limit - d->nodes - d->lent_nodes;
    long long work = options->work_limit - d->work - d->lent_work;
    if ((options->node_limit && nodes <= 0) || (options->work_limit && work <= 0))
        return false;
    post->piece = take_piece(&d->proof);
    if (!post->piece)
        return false;

    long long takers =
        (long long)fmin(d->post_count - d->busy_count, (double)d->proof.open_count + 1);
    double seconds = fmax(options->time_limit - (now() - d->started), least_time);
    d->busy_count++;
    post->turn = ++d->turn_count;
    post->order = (Order){.engine = d->engine,
                          .cutoff = next_cutoff(&d->proof),
                          .seconds = next_turn_seconds(d),
                          .least_nodes = post->piece->least_nodes,
                          .time_limit = options->time_limit > 0 ? seconds : 0,
                          .node_limit = options->node_limit ? share_of(nodes, takers) : 0,
                          .work_limit = options->work_limit ? share_of(work, takers) : 0};
    d->lent_nodes += post->order.node_limit;
    d->lent_work += post->order.work_limit;
    return true;
}

static miqp_result cause_in(Director *d, const Report *report)
{
    miqp_result result =
        cause(report->status, copy_string(&d->m->text, report->message, strlen(report->message)));
    result.variable = report->variable;
    result.row = report->row;
    return result;
}

/* The opening's engine may have needed presolve, as for bounds that the model leaves out. Pieces
 * are plain boxes, so under MIQP_AUTO another engine can take over. */
static void take_refusal(Director *d, miqp_method engine, const Report *report)
{
    static const miqp_method substitutes[] = {MIQP_LOWRANK, MIQP_BRANCHCUT, MIQP_ACTIVESET};
    if (!d->refusing_engines)
        d->refusal = cause_in(d, report);
    d->refusing_engines |= 1U << engine;
    if (engine != d->engine)
        return;
    for (int k = 0; k < LENGTH(substitutes) && !d->options.method; k++)
        if (!(d->refusing_engines >> substitutes[k] & 1)) {
            char line[sizeof report->message + 64];
            d->engine = substitutes[k];
            snprintf(line, sizeof line, "%s takes over from %s: %s", miqp_method_name(d->engine),
                     miqp_method_name(engine), report->message);
            say(d, line);
            return;
        }
    say(d, "a search in turns has no presolve, so the engine must take the model as it is written");
    end_with(d, d->refusal);
}

/* Frees the report, which is NULL for want of memory. */
static void end_turn(Director *d, Post *post, Report *report)
{
    Piece *piece = post->piece;
    post->piece = NULL;
    d->busy_count--;
    d->lent_nodes -= post->order.node_limit;
    d->lent_work -= post->order.work_limit;
    if (!report) {
        put_back(&d->proof, piece);
        end_by(d, MIQP_MEMORY_LIMIT);
        return;
    }

    miqp_status status = report->status;
    d->nodes += report->nodes;
    d->work += report->work;
    d->turn_seconds += report->seconds;
    if (status >= MIQP_INVALID_SIZE)
        put_back(&d->proof, piece);
    else if (!enter_report(&d->proof, piece, report, post->turn))
        end_by(d, MIQP_MEMORY_LIMIT);

    if (status == MIQP_UNSUPPORTED)
        take_refusal(d, post->order.engine, report);
    else if (status == MIQP_UNBOUNDED || status >= MIQP_INVALID_SIZE)
        end_with(d, cause_in(d, report));
    else if ((status == MIQP_NUMERICAL || status == MIQP_MEMORY_LIMIT) && status != d->stall.status)
        d->stall = cause_in(d, report);
    free(report);
}

static void work_alone(Director *d)
{
    Worker worker = {.problem = &d->m->problem, .options = d->options};
    worker.options.progress = show_running;
    worker.options.user = d;
    Post *post = d->posts;
    while (!d->ending.status && begin_turn(d, post)) {
        end_turn(d, post, take_turn(&worker, &post->order, post->piece->subproblem));
        if (now() >= d->next_save)
            save(d);
        check_limits(d);
    }
    free_worker(&worker);
}

static void hand_out(Director *d)
{
    for (int worker = 0; worker < d->post_count && d->busy_count < d->post_count; worker++) {
        Post *post = &d->posts[worker];
        if (post->piece)
            continue;
        if (!begin_turn(d, post))
            return;
        d->crew->send(worker, &post->order, post->piece->subproblem, post->piece->parent);
    }
}

static void await_report(Director *d)
{
    int worker;
    bool wants_to_stop;
    Report *report = d->crew->receive(&worker, &wants_to_stop);
    if (!report)
        return;
    end_turn(d, &d->posts[worker], report);
    if (wants_to_stop)
        end_by(d, MIQP_STOPPED);
}

static void direct_crew(Director *d)
{
    d->crew->begin(&d->m->problem, &d->options, now() - d->started);
    while (!d->ending.status) {
        hand_out(d);
        if (d->busy_count == 0)
            break;
        await_report(d);
        if (now() >= d->next_save)
            save(d);
        check_limits(d);
    }

    for (int worker = 0; worker < d->post_count; worker++)
        if (d->posts[worker].piece)
            d->crew->recall(worker);
    if (d->busy_count > 0) /* a launcher that has sent SIGTERM does not wait long for the reports */
        save(d);
    while (d->busy_count > 0)
        await_report(d);
    d->crew->end(&d->options);
}

/* ---------------------------------------------------------------------------------------------- */

/* A limit that came when the proof was complete does not count. */
static miqp_result conclude(Director *d, double *x)
{
    miqp_result result = state_of(d, &d->proof);
    if (result.found)
        memcpy(x, d->proof.x, (size_t)d->proof.n * sizeof *x);
    if (result.status && d->ending.status != MIQP_UNBOUNDED)
        return result;

    const miqp_result *ending = d->ending.status ? &d->ending : &d->stall;
    result.status = ending->status;
    result.message = ending->message;
    result.variable = ending->variable;
    result.row = ending->row;
    if (result.status == MIQP_UNBOUNDED)
        result.bound = d->proof.sense * -INFINITY;
    return result;
}

/* The first save shows at once whether the file can be written. */
static bool take_up(Director *d)
{
    const char *path = d->plan->checkpoint;
    if (!begin_proof(&d->proof, &d->m->problem, &d->options) ||
        (!path && !add_whole_piece(&d->proof))) {
        free_proof(&d->proof);
        fail(&d->m->text, "out of memory");
    }
    d->fingerprint = path ? fingerprint_of_problem(&d->m->problem) : 0;
    if (path && !load_checkpoint(path, d->fingerprint, &d->proof, &d->is_file_new))
        return false;
    if (path && !d->is_file_new) {
        char line[80];
        snprintf(line, sizeof line, "going on from the checkpoint; open subproblems: %zu",
                 d->proof.piece_count);
        say(d, line);
    }
    save(d);
    return !d->plan->is_unsaved;
}

static void search(Director *d, double *x)
{
    if (proof_result(&d->proof).status)
        return;
    solve_opening(d, x);
    check_limits(d);
    if (!d->ending.status && d->proof.piece_count > 0) {
        save(d); /* the first node may take long */
        (d->crew ? direct_crew : work_alone)(d);
    }

    /* A model that is refused will be edited, and an empty checkpoint would then be in the way. */
    if (d->is_file_new && d->ending.status >= MIQP_INVALID_SIZE && d->proof.piece_count == 1 &&
        d->proof.closed_bound == INFINITY)
        remove(d->plan->checkpoint);
    else
        save(d);
}

miqp_result solve_in_turns(Model *m, miqp_options options, double *x, void *plan)
{
    Director d = {.m = m,
                  .options = options,
                  .plan = plan,
                  .engine = options.method,
                  .started = now(),
                  .stall = cause(MIQP_NUMERICAL, "the gap cannot be closed in this precision")};
    d.crew = d.plan->crew && d.plan->crew->size > 0 ? d.plan->crew : NULL;
    d.post_count = d.crew ? d.crew->size : 1;
    d.posts = NEW(&m->text, d.post_count, Post);

    miqp_result result = {0};
    d.plan->is_refused = !take_up(&d);
    if (!d.plan->is_refused) {
        search(&d, x);
        result = conclude(&d, x);
    }
    free_proof(&d.proof);
    return result;
}
