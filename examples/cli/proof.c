#include "proof.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The gap, as miqp.h defines it ---------------------------------------------------------------- */

static const double default_gap = 1e-6;

static double largest(const double *values, size_t count)
{
    double size = 0;
    for (size_t k = 0; values && k < count; k++)
        size = fmax(fabs(values[k]), size);
    return size;
}

/* The readers put the objective in Q and c, never in entries. */
static double gap_floor_of(const miqp_problem *p)
{
    double size = fmax(largest(p->Q, (size_t)p->n * (size_t)p->n), largest(p->c, (size_t)p->n));
    return size > 0 ? fmin(size, 1) : 1;
}

/* The least bound that closes the gap. It falls with the best value, so what was closed stays so. */
static double closing_bound(const Proof *proof)
{
    double value = fmin(proof->best, proof->cutoff);
    if (isinf(value))
        return value;
    double slack = proof->gap * fmax(proof->gap_floor, fabs(value));
    volatile double bound = value - slack; /* the x87 would keep digits that no stored bound has */
    return value - bound > slack ? nextafter(bound, value) : bound;
}

/* The pieces ----------------------------------------------------------------------------------- */

static double bound_of(const Proof *proof, const Piece *piece)
{
    return proof->sense * piece->subproblem[0];
}

static void push_open(Proof *proof, Piece *piece)
{
    Piece **heap = proof->open;
    size_t at = proof->open_count++;
    for (; at > 0 && bound_of(proof, heap[(at - 1) / 2]) > bound_of(proof, piece);
         at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = piece;
}

static Piece *pop_open(Proof *proof)
{
    Piece **heap = proof->open;
    size_t count = --proof->open_count, at = 0;
    Piece *first = heap[0], *last = heap[count];
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child +=
            child + 1 < count && bound_of(proof, heap[child + 1]) < bound_of(proof, heap[child]);
        if (bound_of(proof, last) <= bound_of(proof, heap[child]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

static void enlist(Piece **list, Piece *piece)
{
    piece->next = *list;
    *list = piece;
}

static Piece *unlist(Piece **list, Piece *piece)
{
    while (*list != piece)
        list = &(*list)->next;
    *list = piece->next;
    return piece;
}

static void close_piece(Proof *proof, Piece *piece, double bound)
{
    proof->closed_bound = fmin(bound, proof->closed_bound);
    proof->piece_count--;
    free(piece);
}

static void reopen_stuck(Proof *proof)
{
    while (proof->stuck)
        push_open(proof, unlist(&proof->stuck, proof->stuck));
}

/* The caller has a bound that stands for them all. */
static void drop_pieces(Proof *proof)
{
    reopen_stuck(proof);
    while (proof->busy)
        put_back(proof, proof->busy);
    while (proof->open_count > 0)
        close_piece(proof, proof->open[--proof->open_count], INFINITY);
}

/* A subproblem of NULL is the whole problem. */
static Piece *new_piece(Proof *proof, const double *subproblem, int parent)
{
    if (proof->piece_count == proof->capacity) {
        size_t capacity = 2 * proof->capacity + 1;
        Piece **larger = realloc(proof->open, capacity * sizeof(Piece *));
        if (!larger)
            return NULL;
        proof->open = larger;
        proof->capacity = capacity;
    }
    size_t bytes = subproblem_length(proof->n) * sizeof *subproblem;
    Piece *piece = calloc(1, sizeof *piece + bytes);
    if (!piece)
        return NULL;
    piece->parent = parent;
    piece->least_nodes = 1;
    if (subproblem)
        memcpy(piece->subproblem, subproblem, bytes);
    else
        fill_whole_subproblem(proof, piece->subproblem);
    proof->piece_count++;
    return piece;
}

void fill_whole_subproblem(const Proof *proof, double *subproblem)
{
    subproblem[0] = proof->sense * -INFINITY;
    for (int i = 0; i < proof->n; i++) {
        subproblem[1 + i] = -INFINITY;
        subproblem[1 + proof->n + i] = INFINITY;
    }
}

bool add_piece(Proof *proof, const double *subproblem, int parent)
{
    Piece *piece = new_piece(proof, subproblem, parent);
    if (piece)
        push_open(proof, piece);
    return piece != NULL;
}

bool add_whole_piece(Proof *proof)
{
    return add_piece(proof, NULL, 0);
}

Piece *take_piece(Proof *proof)
{
    /* A better point may have closed the gap that the engine could not. */
    if (proof->open_count == 0 && !proof->busy && proof->best < proof->stuck_best)
        reopen_stuck(proof);
    while (proof->open_count > 0) {
        Piece *piece = pop_open(proof);
        double bound = fmax(bound_of(proof, piece), proof->whole_bound);
        if (bound < closing_bound(proof)) {
            enlist(&proof->busy, piece);
            return piece;
        }
        close_piece(proof, piece, bound);
    }
    return NULL;
}

double next_cutoff(const Proof *proof)
{
    return proof->sense * fmin(proof->best, proof->cutoff);
}

void put_back(Proof *proof, Piece *piece)
{
    push_open(proof, unlist(&proof->busy, piece));
}

/* The account ---------------------------------------------------------------------------------- */

bool begin_proof(Proof *proof, const miqp_problem *problem, const miqp_options *options)
{
    double sense = problem->maximize ? -1 : 1;
    *proof = (Proof){.n = problem->n,
                     .sense = sense,
                     .gap = options->gap > 0 ? options->gap : default_gap,
                     .gap_floor = gap_floor_of(problem),
                     .cutoff = options->has_cutoff ? sense * options->cutoff : INFINITY,
                     .best = INFINITY,
                     .x = calloc((size_t)problem->n + 1, sizeof(double)),
                     .closed_bound = INFINITY,
                     .whole_bound = -INFINITY};
    return proof->x != NULL;
}

void free_proof(Proof *proof)
{
    drop_pieces(proof);
    free(proof->open);
    free(proof->x);
}

static void offer_point(Proof *proof, double objective, const double *x)
{
    if (proof->sense * objective < proof->best) {
        proof->best = proof->sense * objective;
        memcpy(proof->x, x, (size_t)proof->n * sizeof *x);
    }
}

static bool is_closed_by(miqp_status status)
{
    return status == MIQP_OPTIMAL || status == MIQP_INFEASIBLE || status == MIQP_CUTOFF;
}

void enter_whole_result(Proof *proof, const miqp_result *result, const double *x)
{
    if (result->found)
        offer_point(proof, result->objective, x);
    proof->whole_bound = fmax(proof->sense * result->bound, proof->whole_bound);
    if (is_closed_by(result->status)) {
        drop_pieces(proof);
        proof->closed_bound = fmax(proof->whole_bound, closing_bound(proof));
    }
}

/* Whether each subproblem of the report is a smaller box than the piece. One need not be, if the
 * turn ended in the first node, or has branched on something other than a variable. */
static bool is_split(const Proof *proof, const Piece *piece, const Report *report)
{
    size_t length = subproblem_length(proof->n);
    const double *part = report->numbers + proof->n;
    for (int k = 0; k < report->left; k++, part += length) {
        size_t same = 1;
        while (same < length && part[same] == piece->subproblem[same])
            same++;
        if (same == length)
            return false;
    }
    return report->left > 0;
}

/* Opens all the subproblems of the report, or for want of memory none. */
static bool open_rest(Proof *proof, const Report *report, int turn, long long least_nodes)
{
    Piece *parts = NULL, *part;
    const double *subproblem = report->numbers + proof->n;
    int count = 0;
    for (; count < report->left && (part = new_piece(proof, subproblem, turn)); count++) {
        part->least_nodes = least_nodes;
        enlist(&parts, part);
        subproblem += subproblem_length(proof->n);
    }
    while (parts) {
        part = unlist(&parts, parts);
        if (count == report->left)
            push_open(proof, part);
        else
            close_piece(proof, part, INFINITY);
    }
    return count == report->left;
}

bool enter_report(Proof *proof, Piece *piece, const Report *report, int turn)
{
    if (report->found)
        offer_point(proof, report->objective, report->numbers);
    double bound = fmax(proof->sense * report->bound, bound_of(proof, piece));
    unlist(&proof->busy, piece);

    /* Where the values of the objective lie a step apart, the engine prunes a whole step below the
     * cutoff, and its bound may not show that no value lies between. Its status does. */
    if (is_closed_by(report->status)) {
        close_piece(proof, piece, fmax(bound, closing_bound(proof)));
        return true;
    }

    /* Of what a turn has pruned, nothing is known but that it closed the gap. A turn that does not
     * branch is followed by one twice as long, so that no piece goes round for ever. */
    long long longer = report->nodes > piece->least_nodes ? 2 * report->nodes : piece->least_nodes;
    bool has_parts = is_split(proof, piece, report);
    if (has_parts && open_rest(proof, report, turn, report->left > 1 ? 1 : longer)) {
        close_piece(proof, piece, fmax(bound, closing_bound(proof)));
        return true;
    }

    /* The piece stays whole. */
    piece->subproblem[0] = proof->sense * bound;
    piece->parent = turn;
    piece->least_nodes = longer;
    if (report->status == MIQP_NUMERICAL || report->status == MIQP_MEMORY_LIMIT) {
        if (!proof->stuck)
            proof->stuck_best = proof->best;
        enlist(&proof->stuck, piece);
    } else {
        push_open(proof, piece);
    }
    return !has_parts;
}

static double least_bound(const Proof *proof, const Piece *list)
{
    double bound = INFINITY;
    for (; list; list = list->next)
        bound = fmin(bound_of(proof, list), bound);
    return bound;
}

miqp_result proof_result(const Proof *proof)
{
    double bound = fmin(least_bound(proof, proof->busy), least_bound(proof, proof->stuck));
    if (proof->open_count > 0)
        bound = fmin(bound_of(proof, proof->open[0]), bound);
    bound = fmin(fmax(fmin(proof->closed_bound, bound), proof->whole_bound), proof->best);

    miqp_result result = {.found = proof->best < INFINITY,
                          .objective = proof->sense * proof->best,
                          .bound = proof->sense * bound,
                          .gap = INFINITY,
                          .index = -1,
                          .variable = -1,
                          .row = -1};
    if (result.found)
        result.gap = (proof->best - bound) / fmax(proof->gap_floor, fabs(proof->best));
    if (bound >= closing_bound(proof))
        result.status = result.found       ? MIQP_OPTIMAL
                        : bound < INFINITY ? MIQP_CUTOFF
                                           : MIQP_INFEASIBLE;
    result.message = result.status == MIQP_CUTOFF ? "no point is better than the cutoff"
                                                  : miqp_status_name(result.status);
    return result;
}
