/* miqp.h - the proven global optimum of a mixed-integer quadratic program, convex or not.
 *
 *     minimise (or maximise)   1/2 x'Qx + c'x + constant
 *     subject to               linear and quadratic rows, and special ordered sets
 *                              x_i continuous, integer, semi-continuous, or in a union of intervals
 *
 * It is made for dense problems of up to a few hundred variables. It is C99 that also compiles as
 * C++, and needs only libc and libm. The licence, MIT, is at the end.
 *
 * USE
 *
 *     #define MIQP_IMPLEMENTATION        (in one file of the program)
 *     #include "miqp.h"
 *
 *     miqp_real Q[] = {-6, 6, 6, 8}, c[] = {-2, 1}, lower[] = {-1, -1}, upper[] = {1, 1}, x[2];
 *     miqp_kind kind[] = {MIQP_INTEGER, MIQP_INTEGER};
 *     miqp_problem problem = {.n = 2, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
 *     miqp_result result = miqp_solve(&problem, NULL, x);
 *
 * Now result.status is MIQP_OPTIMAL, result.objective is -8, and x is {1, -1}. To solve again and
 * again without allocating, keep a solver in memory of your own:
 *
 *     size_t size = miqp_solver_size(&problem, &options);
 *     miqp_solver *solver = miqp_solver_init(buffer, size, &problem, &options, &report);
 *     change c, the bounds or the rows' sides; then result = miqp_solver_solve(solver, x);
 *
 * WHAT AN ANSWER MEANS
 *
 * MIQP_OPTIMAL: x has been checked on the caller's own arrays, and result.bound is proven, with
 *
 *     |objective - bound| <= gap * max(floor, |objective|).
 *
 * The floor is 1, or the largest entry of Q and c if that is less, so tiny units change nothing.
 * x keeps its domains exactly. It meets each row to 1e-6 (1e-4 in float), times the row's largest
 * coefficient if that is below 1. The bound holds for the points that meet the rows exactly.
 *
 * At a limit, the best point and a valid bound come back. Where miqp_real is too coarse to close
 * the gap, they come back as MIQP_NUMERICAL. What no engine can take is MIQP_UNSUPPORTED, with the
 * cause, and the variable or row. On one thread and one build, the same input and options give the
 * same result, bit for bit, unless a time limit ends the solve. That limit covers the whole call,
 * so a large model stops early enough to check its answer; it cannot cut the loading short.
 *
 * Every proof covers its rounding. Three things hold only up to the last digits of the data: a Q
 * within rounding of semidefinite counts as convex; a slope of rounding size towards a missing bound
 * counts as 0; and so does a row's slope along a ray, where its own terms cancel to that size.
 *
 * The proofs need IEEE arithmetic, rounded to nearest, and an int of 32 bits. Unsafe math options
 * and other rounding modes are refused, by the compiler where it can tell and else as
 * MIQP_UNSUPPORTED. Subnormal numbers may be flushed to 0, and libm's fma is not used. The code
 * computes with infinities and NaNs on purpose, so floating-point traps must be off during a call;
 * it leaves the exception flags raised.
 *
 * ENGINES
 *
 *     lowrank     Everything. Branch-and-cut on a semidefinite bound, by first-order steps.
 *     activeset   Convex, with linear rows: control, portfolios. Solves again from its factors.
 *                 It has no cutting planes, so it is no solver for large linear models.
 *     lattice     Convex over integers, without rows: least squares, GNSS, closest vectors.
 *     ellipsoid   Small integer boxes without rows, in little memory.
 *     sdp         An interior-point solve at each node. Slow: for teaching, and as a reference.
 *
 * miqp_solve and miqp_solver_init presolve, whatever the method, and MIQP_AUTO then picks. Missing
 * bounds are derived from the rows, from convexity and from a known point. If that fails, and no
 * ray shows the problem to be unbounded, the refusal names a variable to bound. A Q that is convex
 * after adding 0.1 % to its diagonal gets its local optimum at once; if the bound does not soon
 * reach it, MIQP_AUTO says MIQP_NUMERICAL, where MIQP_LOWRANK would search on. The K best are
 * points that differ in an integer variable.
 *
 * CONFIGURATION
 *
 * Define these before the header. MIQP_FLOAT and MIQP_SMALL must be the same in every file.
 *
 *     MIQP_IMPLEMENTATION      compile the definitions here
 *     MIQP_STATIC              make every function static; or define MIQP_DEF yourself
 *     MIQP_FLOAT               miqp_real is float, and no arithmetic is in double
 *     MIQP_THREADS             let options.threads share the lowrank tree; needs pthreads. The
 *                              progress callback then comes from any of them, one at a time
 *     MIQP_MALLOC(bytes), MIQP_FREE(pointer)      replace the allocator, both or neither
 *     MIQP_NO_MALLOC           use only the caller's memory: a solver, or options.memory
 *     MIQP_NO_STDIO            link no stdio, and so neither assert nor a clock
 *     MIQP_MICROSECONDS()      the clock, as a long long. By default it is the wall clock where
 *                              POSIX is visible, and processor time in strict C99
 *     MIQP_ASSERT(condition)   replace assert
 *     MIQP_SMALL               for less flash: activeset drops the perspective bound and nearly
 *                              convex models, and miqp_bound the split and diagonal relaxations
 *     MIQP_NO_DISPATCH         do not pick AVX2 at run time in a plain x86-64 build. Without
 *                              AVX2 in the processor, this makes the engine faster
 *     MIQP_NO_SIMD             plain C kernels
 *
 * CONTENTS
 *
 * Each section opens with its mathematics and uses only those above it; search for [SECTION name].
 * Read the base first. After that, the engines can be read in any order.
 *
 *   Interface     api problem, results, options, solving, engines, subproblems, least squares,
 *                 buffer sizes, convex qp, sdp, diagonal, eigenvalues, cholesky
 *   Base          configuration, memory, vectors, dense kernels, random, model, account, cholesky,
 *                 tree, descent, propagation
 *   Kernels       jacobi, trust region, diagonal barrier, blocked kernels
 *   SDP solver    sdp data, sdp newton, sdp solver
 *   Lattices      lattice forms, reduction, enumeration, engine
 *   Ellipsoids    ellipsoid shape, bases, bounds, engine
 *   Active sets   qp, qp updates, qp proof, qp steps; activeset relaxation, branching, engine
 *   Heuristics    local solver, local search, feasible points
 *   Main engine   lowrank kernels, state, node, rows, cuts, proof, lagrangian, scaling, atoms,
 *                 separation, warm start, rounding, rounds, bounding, branching, threads, visit,
 *                 engine. For the idea alone, read state, cuts, proof and visit
 *   Exact bounds  sdp lifting, relaxation, cuts, rounding, branching, engine; split; diagonal
 *                 surfaces, subproblem, engine
 *   One solve     validation, loading, reductions, colours, parts, presolve, missing bounds,
 *                 enclosure, enumeration, choice, solver, entry points, subproblems; then the
 *                 least squares, convex qp and sdp entry points, sdp sphere bounds, and diagonal
 *                 entry points
 *
 * PAPERS
 *
 * Buchheim, De Santis, Palagi and Piacentini, "An exact algorithm for nonconvex quadratic integer
 * minimization using ellipsoidal relaxations"
 *     the search; H1 to H3; O1 to O4       miqp__ellipsoid_enumerate, _shape, _order
 *     the trust-region subproblem          miqp_trust_region, miqp_eigen
 * Park and Boyd, "A semidefinite programming method for integer convex quadratic minimization"
 *     the relaxation and its dual          MIQP_RELAX_SDP: miqp__lift_box, miqp__lifted_solve
 *     the scalar and trust-region bounds   miqp_scalar_bound, miqp_trust_region_bound
 *     Algorithms 3.1 and 4.1               miqp__round_randomly, miqp__descend
 * Park and Boyd, "Concave quadratic cuts for mixed-integer quadratic problems"
 *     separation                           MIQP_RELAX_CONCAVE_CUTS: miqp__enumerate_cuts,
 *                                          miqp__eigenvector_cuts
 *     Algorithm 3.1                        MIQP_SDP: miqp__visit_lifted, miqp__branch_on_cut
 * Buchheim and Traversi, "On the separation of split inequalities for non-convex quadratic integer
 * programming"
 *     exact separation; Algorithm 1        MIQP_RELAX_SPLIT: miqp__separate_exactly,
 *                                          miqp__round_incrementally
 * Dong, "Relaxing nonconvex quadratic functions by multiple adaptive diagonal perturbations"
 *     Algorithms 1 and 1+                  MIQP_RELAX_DIAGONAL and _PLUS, miqp_perturbations
 *     Algorithm 2                          miqp_convexify
 */

#ifndef MIQP_H
#define MIQP_H

#include <stddef.h>

#define MIQP_VERSION_MAJOR 0
#define MIQP_VERSION_MINOR 1
#define MIQP_VERSION_PATCH 0
#define MIQP_VERSION "0.1.0"

#ifndef MIQP_DEF
#if defined MIQP_STATIC && defined __GNUC__
#define MIQP_DEF static __attribute__((unused))
#elif defined MIQP_STATIC
#define MIQP_DEF static
#else
#define MIQP_DEF extern
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* [SECTION api problem] -------------------------------------------------------------------------
 *
 *     minimise (or maximise)   1/2 x'Qx + c'x + constant
 *     subject to               row_lower_k <= a_k'x + 1/2 x'Q_k x <= row_upper_k
 *                              x_i in S_i
 *
 * Matrices are dense and row-major. x'Qx is meant literally, so Q need not be symmetric. A NULL
 * array means zeros, no bound, or continuous. A bound or side of magnitude 1e20 or more is
 * infinite.
 */

#ifdef MIQP_FLOAT
typedef float miqp_real;
#else
typedef double miqp_real;
#endif

typedef enum {
    MIQP_CONTINUOUS = 0,
    MIQP_INTEGER = 1,
    MIQP_BINARY = 2,         /* 0 or 1, and within its bounds if it has any */
    MIQP_SEMICONTINUOUS = 3, /* 0, or within its bounds */
    MIQP_SEMIINTEGER = 4     /* 0, or an integer within its bounds */
} miqp_kind;

/* A variable that any interval names must lie in one of its intervals, besides keeping its kind
 * and bounds. Intervals come in any order, may overlap, and may be single points. */
typedef struct {
    int variable;
    miqp_real lower, upper;
} miqp_interval;

/* A special ordered set. Type 1: at most one of the variables is not 0. Type 2: at most two, and
 * those are neighbours in the list. */
typedef struct {
    int type, count;
    const int *variables;
} miqp_sos;

typedef struct {
    int n;              /* variables */
    const miqp_real *Q; /* n by n */
    const miqp_real *c; /* n */
    miqp_real constant;
    int maximize;                   /* 0 minimises */
    const miqp_real *lower, *upper; /* n each */
    const miqp_kind *kind;          /* n */

    int m;                                  /* rows */
    const miqp_real *A;                     /* m by n */
    const miqp_real *row_lower, *row_upper; /* m each */
    const miqp_real *const *row_Q; /* m pointers to n-by-n matrices; NULL for a linear row */

    int interval_count;
    const miqp_interval *intervals;
    int sos_count;
    const miqp_sos *sos;
} miqp_problem;

/* [SECTION api results] ------------------------------------------------------------------------- */

typedef enum {
    MIQP_UNSOLVED = 0, /* a zeroed result, or a search that is still running */

    /* Answers. */
    MIQP_OPTIMAL = 1,
    MIQP_INFEASIBLE = 2,
    MIQP_UNBOUNDED = 3,
    MIQP_BOUND = 4,  /* a relaxation was asked for: the bound holds, and x is the relaxed point */
    MIQP_CUTOFF = 5, /* no point is better than options.cutoff by more than the gap */

    /* Early ends. The best point, if there is one, and a valid bound come back. */
    MIQP_TIME_LIMIT = 10,
    MIQP_NODE_LIMIT = 11,
    MIQP_WORK_LIMIT = 12,
    MIQP_MEMORY_LIMIT = 13, /* one path of the tree outgrew options.node_store */
    MIQP_STOPPED = 14,      /* by the progress callback */
    MIQP_NUMERICAL = 15,    /* miqp_real is too coarse to close the gap */

    /* Errors. The message names the cause, and x is untouched. */
    MIQP_INVALID_SIZE = 20,
    MIQP_MISSING_ARRAY = 21,
    MIQP_NOT_FINITE = 22,
    MIQP_INVALID_VALUE = 23,
    MIQP_UNSUPPORTED = 24, /* a sound model that the chosen engine cannot take */
    MIQP_BUFFER_TOO_SMALL = 25,
    MIQP_OUT_OF_MEMORY = 26
} miqp_status;

typedef enum {
    MIQP_AUTO = 0,
    MIQP_LOWRANK = 1,
    MIQP_ELLIPSOID = 2,
    MIQP_LATTICE = 3,
    MIQP_ACTIVESET = 4,
    MIQP_SDP = 5
} miqp_method;

/* Values are in the problem's own sense: the bound of a maximisation lies above its objective. */
typedef struct {
    miqp_status status;
    miqp_method method;  /* the engine that ran last; MIQP_AUTO if none of them was needed */
    int found;           /* feasible points in x: 0 or 1, or up to options.best_count */
    miqp_real objective; /* of the best point; infinite while there is none */
    miqp_real bound;     /* proven: no point is better; infinite while nothing is proven */
    miqp_real gap;       /* |objective - bound| / max(floor, |objective|) */
    long long nodes;
    long long work; /* roughly the multiply-adds spent; the same on every run */
    miqp_real seconds;
    size_t bytes;        /* the memory that this call needs, also when it got too little */
    const char *message; /* the status or its cause in words; static text, never NULL */
    long long index;     /* the offending entry of the array that the message names, or -1 */
    int variable, row;   /* the variable and the row that the message is about, or -1 */
} miqp_result;

/* A short lower-case name, such as "time limit" or "lowrank". */
MIQP_DEF const char *miqp_status_name(miqp_status status);
MIQP_DEF const char *miqp_method_name(miqp_method method);

/* [SECTION api options] ------------------------------------------------------------------------- */

typedef enum {
    MIQP_RELAX_NONE = 0,
    MIQP_RELAX_CONTINUOUS = 1,
    MIQP_RELAX_ELLIPSOID = 2,
    MIQP_RELAX_SDP = 3,
    MIQP_RELAX_CONCAVE_CUTS = 4,
    MIQP_RELAX_SPLIT = 5,
    MIQP_RELAX_DIAGONAL = 6,
    MIQP_RELAX_DIAGONAL_PLUS = 7,
    MIQP_RELAX_LOWRANK = 8
} miqp_relaxation;

/* Zero in any field means its default; so does a NULL pointer in place of the struct. */
typedef struct {
    miqp_real gap;        /* relative, below 1; default 1e-6, or 1e-4 in float */
    miqp_real time_limit; /* seconds; the three limits default to none */
    long long node_limit;
    long long work_limit; /* in the units of result.work; needs no clock */

    int has_cutoff; /* if set, look only for points better than cutoff */
    miqp_real cutoff;
    const miqp_real *start; /* n values to try first; logged and passed over if infeasible */

    int best_count; /* ask for the K best points: x then holds K rows of n, best first */
    miqp_real *best_objectives; /* receives their K values; may be NULL */

    miqp_method method;
    miqp_relaxation relaxation; /* if set, compute that root bound and do not search */
    int ellipsoid;              /* ellipsoid engine: 1 to 3 for H1 to H3; default H3 */
    int order;                  /* ellipsoid engine: 1 to 4 for O1 to O4; default O4 */
    int no_heuristics;          /* find points at the leaves alone, so that a wrong prune shows */
    unsigned seed;
    int threads; /* default 1; more need MIQP_THREADS */

    int cut_pool;   /* most cuts of one node; this and the next two trade speed for memory */
    int node_store; /* most branching decisions held at once */
    int warm_store; /* most warm starts held for open nodes */
    void *memory;   /* if set, the one-call functions work here and do not allocate */
    size_t memory_size;

    /* Called now and then with the state so far; a return other than 0 stops the solve. */
    int (*progress)(const miqp_result *so_far, void *user);
    void (*log)(const char *line, void *user);
    void *user;

    int exact_sdp; /* miqp_solve_sdp: prove that an X which meets its constraints exactly is as good */
} miqp_options;

/* [SECTION api solving] ------------------------------------------------------------------------- */

/* Solves the problem and writes the best point to the n entries of x, which may be NULL. */
MIQP_DEF miqp_result miqp_solve(const miqp_problem *problem, const miqp_options *options,
                                miqp_real *x);

/* Computes one relaxation's bound, not rounded, and writes its relaxed point to x. */
MIQP_DEF miqp_result miqp_bound(const miqp_problem *problem, miqp_relaxation relaxation,
                                const miqp_options *options, miqp_real *x);

/* A solver in the caller's memory, for solving again and again without allocation. It copies the
 * two structs but borrows their arrays, which must outlive it. There is nothing to free. */
typedef struct miqp_solver miqp_solver;

/* The bytes that miqp_solver_init needs at any alignment, or 0 if the input is invalid. */
MIQP_DEF size_t miqp_solver_size(const miqp_problem *problem, const miqp_options *options);

/* Returns NULL on failure. The report, if not NULL, gets the cause and the bytes needed. */
MIQP_DEF miqp_solver *miqp_solver_init(void *buffer, size_t size, const miqp_problem *problem,
                                       const miqp_options *options, miqp_result *report);

/* Points the solver at new vectors; NULL keeps one. Each solve reads and checks these five afresh,
 * so changing their entries in place works too. Any other change needs a new solver. */
MIQP_DEF void miqp_solver_update(miqp_solver *solver, const miqp_real *c, const miqp_real *lower,
                                 const miqp_real *upper, const miqp_real *row_lower,
                                 const miqp_real *row_upper);

/* As miqp_solve, but starts from the last solution and keeps the factorisations that still hold. */
MIQP_DEF miqp_result miqp_solver_solve(miqp_solver *solver, miqp_real *x);

/* [SECTION api engines] -------------------------------------------------------------------------
 *
 * Each is miqp_solver_init for one engine, whatever options.method says. A program that calls one
 * of these in place of miqp_solve and miqp_solver_init links that engine alone. With a NULL buffer
 * they only report the bytes needed.
 */

MIQP_DEF miqp_solver *miqp_lowrank_init(void *buffer, size_t size, const miqp_problem *problem,
                                        const miqp_options *options, miqp_result *report);
MIQP_DEF miqp_solver *miqp_ellipsoid_init(void *buffer, size_t size, const miqp_problem *problem,
                                          const miqp_options *options, miqp_result *report);
MIQP_DEF miqp_solver *miqp_lattice_init(void *buffer, size_t size, const miqp_problem *problem,
                                        const miqp_options *options, miqp_result *report);
MIQP_DEF miqp_solver *miqp_activeset_init(void *buffer, size_t size, const miqp_problem *problem,
                                          const miqp_options *options, miqp_result *report);
MIQP_DEF miqp_solver *miqp_sdp_init(void *buffer, size_t size, const miqp_problem *problem,
                                    const miqp_options *options, miqp_result *report);

/* [SECTION api subproblems] ---------------------------------------------------------------------
 *
 * To share one search between machines. A subproblem is 2n + 1 plain numbers: a proven bound, then
 * n lower and n upper bounds that hold on top of the problem's own. Both functions need a solver
 * from miqp_lowrank_init.
 */

/* After a solve that a limit or the callback ended, writes what is left of it, up to `most`
 * subproblems: any point better than the best so far has its equal in one of them. Returns how many
 * there are, which may be more than `most`; -1 if the solver has no such search to give. */
MIQP_DEF int miqp_solver_subproblems(miqp_solver *solver, miqp_real *subproblems, int most);

/* As miqp_solver_solve, within one subproblem and for points better than `cutoff`, which may be
 * infinite. MIQP_CUTOFF and MIQP_INFEASIBLE both mean that it holds none. */
MIQP_DEF miqp_result miqp_solver_solve_subproblem(miqp_solver *solver, const miqp_real *subproblem,
                                                  miqp_real cutoff, miqp_real *x);

/* [SECTION api least squares] -------------------------------------------------------------------
 *
 * Integer least squares, in the forms that users hold. The objective is the squared distance, with
 * no factor 1/2, and x gets n integers, or best_count rows of them. Points are the best whatever
 * options.gap allows, save for ties in the last digits; options.start is not used. Dependent
 * vectors, and numbers that miqp_real cannot hold exactly enough, get MIQP_UNSUPPORTED and their
 * cause.
 *
 * options.method is MIQP_AUTO or MIQP_LATTICE. With MIQP_AUTO, a tree that is too large to
 * enumerate goes on to miqp_solve, and its gap. That takes the heap, so it does not happen if
 * options.memory is set; under MIQP_NO_MALLOC these four link the lattice engine alone.
 */

/* Minimises |Ax - b|^2 over integers within the bounds, which may be NULL. A is m by n. */
MIQP_DEF miqp_result miqp_least_squares(int m, int n, const miqp_real *A, const miqp_real *b,
                                        const miqp_real *lower, const miqp_real *upper,
                                        const miqp_options *options, miqp_real *x);

/* Minimises (x - estimate)' inverse(covariance) (x - estimate), as in GNSS ambiguity resolution. If
 * ratio is not NULL, it gets the second-best value divided by the best; 0 if that is unproven. */
MIQP_DEF miqp_result miqp_ambiguities(int n, const miqp_real *estimate, const miqp_real *covariance,
                                      const miqp_options *options, miqp_real *x, miqp_real *ratio);

/* The basis B is n independent rows of m entries. These minimise |xB - target|^2, and |xB|^2 over x
 * other than 0; of x and -x, only one is returned. */
MIQP_DEF miqp_result miqp_closest_vector(int n, int m, const miqp_real *basis,
                                         const miqp_real *target, const miqp_options *options,
                                         miqp_real *x);
MIQP_DEF miqp_result miqp_shortest_vector(int n, int m, const miqp_real *basis,
                                          const miqp_options *options, miqp_real *x);

/* [SECTION api buffer sizes] --------------------------------------------------------------------
 *
 * Constant expressions for the size of a static buffer, of any alignment, under MIQP_NO_MALLOC.
 * They hold for any n continuous, integer or binary variables and m linear rows, with the default
 * stores. Each further point of options.best_count takes n + 2 numbers more.
 *
 *     static char memory[MIQP_ACTIVESET_BYTES(24, 48)];
 */

/* For miqp_lattice_init, miqp_ellipsoid_init and miqp_activeset_init. */
#define MIQP_LATTICE_BYTES(n) (MIQP__SOLVER_BYTES(n, 0) + MIQP__REALS(n, 4 * (n) + 22))
#define MIQP_ELLIPSOID_BYTES(n)                                                                    \
    (MIQP__SOLVER_BYTES(n, 0) + MIQP__REALS((n) + 1, 56) +                                         \
     MIQP__REALS((n) + MIQP__PADDING + 1, (n) * ((n) + 20) / 2 + 21) -                             \
     MIQP__REALS((n) * (n), n) / 6)
#define MIQP_ACTIVESET_BYTES(n, m)                                                                 \
    (MIQP__SOLVER_BYTES(n, m) + MIQP__REALS((n) + MIQP__PADDING, (n) + 5) +                        \
     MIQP__REALS(n, MIQP__SECOND_Q(n) + 56) + MIQP__REALS(m, 8) +                                  \
     2 * (size_t)(n) * ((n) + 4 * (m) + 64) + MIQP__REALS(160, 1))

/* For options.memory of the four least squares functions: n integers, and vectors of m entries. */
#define MIQP_LEAST_SQUARES_BYTES(n, m)                                                             \
    (MIQP__REALS(n, 7 * (n) + 26) + MIQP__REALS((n) + 2, m) + 160)

#define MIQP__REALS(rows, columns) (sizeof(miqp_real) * (size_t)(rows) * (size_t)(columns))
#define MIQP__SOLVER_BYTES(n, m)                                                                   \
    (MIQP__REALS(n, (n) + 11) + MIQP__REALS(m, 11) + MIQP__REALS(96, 1) + 160 * sizeof(void *) +   \
     256)
#ifdef MIQP_SMALL
#define MIQP__SECOND_Q(n) ((n) / 2)
#else
#define MIQP__SECOND_Q(n) ((n) / 2 + (n) + 6)
#endif
#if defined __SSE2__ || defined __aarch64__ /* rows are padded to the widest vector register */
#define MIQP__PADDING (64 / sizeof(miqp_real))
#else
#define MIQP__PADDING 1
#endif

/* [SECTION api convex qp] ----------------------------------------------------------------------- */

/* Solves a convex problem with continuous variables and linear rows; Q may be singular or NULL. If
 * the status is MIQP_OPTIMAL, it also writes the m multipliers y of the rows and the n multipliers
 * z of the bounds, so that (Q + Q')x / 2 + c = A'y + z. Each is the rate at which the optimum
 * changes with the side that holds. Any of the three outputs may be NULL. */
MIQP_DEF miqp_result miqp_convex_qp(const miqp_problem *problem, const miqp_options *options,
                                    miqp_real *x, miqp_real *y, miqp_real *z);

/* [SECTION api sdp] -----------------------------------------------------------------------------
 *
 *     minimise (or maximise)   <C, X>
 *     subject to               <A_k, X> = b_k for k = 1..m,   X positive semidefinite
 *
 * The matrices are symmetric and block diagonal, and <A, X> is the sum of all A_ij X_ij. Any y for
 * which C - sum y_k A_k (its negative, if maximising) is positive semidefinite proves the bound
 * b'y. An SDPA file is the maximisation with C = F_0, A_k = F_k and b = c; its x is y.
 */

/* Stands at both (i, j) and (j, i). Entries come in any order, and those in one place add up. */
typedef struct {
    int matrix;      /* 0 for C, k for A_k */
    int block, i, j; /* from 0 */
    miqp_real value;
} miqp_sdp_entry;

typedef struct {
    int m;              /* constraints */
    const miqp_real *b; /* m */
    int maximize;       /* 0 minimises */
    int block_count;
    const int *block_sizes; /* -k is a diagonal block: k numbers that are not negative */
    int entry_count;
    const miqp_sdp_entry *entries;
} miqp_sdp_problem;

/* Solves by the interior-point method. X receives block after block, k by k numbers or k for a
 * diagonal one, and y receives m numbers; either may be NULL. However it ends, a finite bound is
 * proven by y; found says that X meets the constraints within the tolerance; nodes counts
 * iterations. With options.exact_sdp, found needs that proof, which takes independent constraints
 * and a definite X; then the optimum over y lies between the bound and the objective too.
 *
 * MIQP_INFEASIBLE: there is no X, and y is the ray that proves it; the bound is infinite if some y
 * is feasible. MIQP_UNBOUNDED: there is no y, and X lies next to the ray that proves it.
 * MIQP_NUMERICAL: the method stalled before it had a proof. Of the options it reads gap, the limits,
 * memory and progress. */
MIQP_DEF miqp_result miqp_solve_sdp(const miqp_sdp_problem *problem, const miqp_options *options,
                                    miqp_real *X, miqp_real *y);

/* Two more bounds for a strictly convex objective, used as miqp_bound is: its least value outside a
 * sphere that holds no integer point. The scalar bound's passes through all corners of the unit
 * cell around the continuous minimiser; the trust-region bound's is centred on that minimiser. */
MIQP_DEF miqp_result miqp_scalar_bound(const miqp_problem *problem, const miqp_options *options,
                                       miqp_real *x);
MIQP_DEF miqp_result miqp_trust_region_bound(const miqp_problem *problem,
                                             const miqp_options *options, miqp_real *x);

/* [SECTION api diagonal] ------------------------------------------------------------------------
 *
 * A perturbation is a vector d for which Q + Diag(d) is convex, or concave if the problem
 * maximises. With y_i standing for x_i^2, each gives a convex constraint that another solver can
 * take:
 *
 *     1/2 x'Qx  >=  1/2 x'(Q + Diag(d))x - 1/2 d'y,    (x_i, y_i) in the hull of the domain's squares
 */

/* Finds the d that makes Q + Diag(d) proven positive definite at nearly the least cost, the sum of
 * max(below_i d_i, above_i d_i), where 0 <= below_i <= above_i and above_i > 0. NULL means slopes
 * of 1. The status is MIQP_BOUND, or a limit, and objective is the cost. Of the options it reads
 * gap, as the accuracy to aim for (default 1e-3), the limits, memory and progress. */
MIQP_DEF miqp_result miqp_convexify(const miqp_real *Q, int n, const miqp_real *below,
                                    const miqp_real *above, const miqp_options *options,
                                    miqp_real *d);

/* As miqp_bound with MIQP_RELAX_DIAGONAL, but it hands over the perturbations that prove the bound.
 * d has room for `capacity` rows of n. It starts from the first *count rows, which may be none,
 * adds rows while they help, and updates *count. */
MIQP_DEF miqp_result miqp_perturbations(const miqp_problem *problem, const miqp_options *options,
                                        miqp_real *d, int *count, int capacity, miqp_real *x);

/* [SECTION api eigenvalues] ---------------------------------------------------------------------
 *
 * Both return MIQP_OPTIMAL on success. Bad input gets MIQP_INVALID_SIZE, MIQP_MISSING_ARRAY,
 * MIQP_NOT_FINITE or MIQP_INVALID_VALUE, and nothing is written. MIQP_NUMERICAL means overflow.
 */

/* The eigenvalues of (a + a')/2, ascending, and unless `vectors` is NULL the unit eigenvectors, as
 * the rows of an n-by-n matrix. The n-by-n matrix a is overwritten. */
MIQP_DEF miqp_status miqp_eigen(miqp_real *a, int n, miqp_real *values, miqp_real *vectors);

/* The global minimiser x of 1/2 x'Qx + c'x over |x| <= radius, or |x| = radius if on_sphere is set,
 * for any symmetric Q, given by what miqp_eigen returns. `work` has room for 2n numbers. The
 * multiplier, which may be NULL, gets mu with (Q + mu I) x = -c and Q + mu I semidefinite. */
MIQP_DEF miqp_status miqp_trust_region(const miqp_real *values, const miqp_real *vectors,
                                       const miqp_real *c, int n, miqp_real radius, int on_sphere,
                                       miqp_real *work, miqp_real *x, miqp_real *multiplier);

/* [SECTION api cholesky] ------------------------------------------------------------------------ */

/* Overwrites the lower triangle of the symmetric n-by-n matrix a with L, where a = L L'. Returns n
 * on success, or else the first j whose pivot is not positive; -1 for a NULL a or a negative n. */
MIQP_DEF int miqp_cholesky(miqp_real *a, int n);

#ifdef __cplusplus
}
#endif
#endif /* MIQP_H */

#if defined MIQP_IMPLEMENTATION && !defined MIQP__IMPLEMENTED
#define MIQP__IMPLEMENTED

/* [SECTION configuration] -----------------------------------------------------------------------
 *
 * The precision, its tolerances, and the libc calls that a program may replace.
 */

#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__ || defined __RECIPROCAL_MATH__ ||        \
    defined _M_FP_FAST || (defined __FINITE_MATH_ONLY__ && __FINITE_MATH_ONLY__)
#error "miqp.h: the proofs need IEEE arithmetic: no -ffast-math or -funsafe-math-optimizations"
#endif

/* Clang has no macro for unsafe arithmetic, but it rejects this pragma under it. */
#if defined __clang__ && __clang_major__ >= 13 && defined __x86_64__
#pragma float_control(except, on, push) /* miqp.h: no -ffast-math or -funsafe-math-optimizations */
#pragma float_control(pop)
#endif

/* A block that is left out leaves tools behind that nothing else may use. */
#if defined __GNUC__ &&                                                                            \
    (defined MIQP_NO_LOWRANK || defined MIQP_NO_ACTIVESET || defined MIQP_NO_LATTICE ||            \
     defined MIQP_NO_ELLIPSOID || defined MIQP_NO_SDP || defined MIQP_NO_PAPER_BOUNDS ||           \
     defined MIQP_SMALL)
#define MIQP__HAS_SPARE_TOOLS
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#endif

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#if INT_MAX < 2147483647
#error "miqp.h: indices need an int of at least 32 bits"
#endif

#ifdef MIQP_THREADS
#include <pthread.h>
#endif

#if defined MIQP_MALLOC != defined MIQP_FREE
#error "miqp.h: define both MIQP_MALLOC and MIQP_FREE, or neither"
#elif !defined MIQP_MALLOC && !defined MIQP_NO_MALLOC
#include <stdlib.h>
#define MIQP_MALLOC(bytes) malloc(bytes)
#define MIQP_FREE(pointer) free(pointer)
#endif

#if !defined MIQP_ASSERT && defined MIQP_NO_STDIO
#define MIQP_ASSERT(condition) ((void)0) /* libc's assert prints */
#elif !defined MIQP_ASSERT
#include <assert.h>
#define MIQP_ASSERT(condition) assert(condition)
#endif

#ifndef MIQP_NO_STDIO
#include <time.h>
#endif

#if defined MIQP_MICROSECONDS || !defined MIQP_NO_STDIO
enum { MIQP__HAS_CLOCK = 1 };
#else
enum { MIQP__HAS_CLOCK = 0 };
#endif

static inline long long miqp__now(void)
{
#ifdef MIQP_MICROSECONDS
    return MIQP_MICROSECONDS();
#elif defined MIQP_NO_STDIO
    return 0;
#elif defined CLOCK_MONOTONIC && !defined _WIN32
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (long long)now.tv_sec * 1000000 + now.tv_nsec / 1000;
#else /* all that strict C99 has: processor time */
    return (long long)clock() * 1000000 / CLOCKS_PER_SEC;
#endif
}

#ifdef MIQP_SMALL
enum { MIQP__IS_SMALL = 1 };
#else
enum { MIQP__IS_SMALL = 0 };
#endif

#define MIQP__R(constant) ((miqp_real)(constant))
#define MIQP__INF MIQP__R(INFINITY)
#define MIQP__HUGE MIQP__R(1e20) /* a bound this large stands for infinity, as in other solvers */

#ifdef MIQP_FLOAT
#define MIQP__MATH(name) name##f
#define MIQP__EPSILON FLT_EPSILON
#define MIQP__LARGEST FLT_MAX
#define MIQP__TOLERANCE 1e-4f /* the default gap, and how far a point may miss a row */
#else
#define MIQP__MATH(name) name
#define MIQP__EPSILON DBL_EPSILON
#define MIQP__LARGEST DBL_MAX
#define MIQP__TOLERANCE 1e-6
#endif
#define MIQP__LAST_INTEGER (1 / MIQP__EPSILON) /* up to here, x + 1 and x + 1/2 differ from x */

#define miqp__abs MIQP__MATH(fabs)
#define miqp__ceil MIQP__MATH(ceil)
#define miqp__floor MIQP__MATH(floor)
#define miqp__round MIQP__MATH(rint)
#define miqp__sqrt MIQP__MATH(sqrt)

/* If a is NaN, both return b. */
static inline miqp_real miqp__min(miqp_real a, miqp_real b)
{
    return a < b ? a : b;
}

static inline miqp_real miqp__max(miqp_real a, miqp_real b)
{
    return a > b ? a : b;
}

static inline miqp_real miqp__clamp(miqp_real x, miqp_real lower, miqp_real upper)
{
    return miqp__min(miqp__max(x, lower), upper);
}

static inline int miqp__is_finite(miqp_real x)
{
    return miqp__abs(x) < MIQP__INF;
}

static inline int miqp__imin(int a, int b)
{
    return a < b ? a : b;
}

static inline int miqp__imax(int a, int b)
{
    return a > b ? a : b;
}

/* The relative error of a sum of k terms, each a few operations deep, with room to spare. */
static inline miqp_real miqp__sum_error(int k)
{
    return MIQP__R(k + 8) * MIQP__EPSILON;
}

/* Whether this thread rounds to nearest, and the compiler has kept the order of the operations.
 * Every error bound assumes both, and neither can always be seen at compile time. */
static int miqp__arithmetic_is_sound(void)
{
    volatile miqp_real one = 1, tiny = MIQP__EPSILON * MIQP__EPSILON * MIQP__EPSILON;
    miqp_real large = one, crumb = tiny;
    volatile miqp_real above = large + crumb, below = large - crumb, lost = large + crumb - large;
    return above == 1 && below == 1 && lost == 0;
}

/* The greatest power of two that is at most `size`; 1 for a size of 0. */
static miqp_real miqp__power_below(miqp_real size)
{
    miqp_real power = 1; /* frexp and ldexp would link errno, which is writable data */
    while (power > size && size > 0)
        power /= 2;
    while (power <= size / 2 && size < MIQP__INF)
        power *= 2;
    return power;
}

/* [SECTION memory] ------------------------------------------------------------------------------
 *
 * All memory is one buffer, handed out from front to back. Every layout is written once and walked
 * twice: without a buffer it counts bytes, and with one it returns pointers. Setting `used` back
 * to an earlier value frees what was taken since.
 */

enum { MIQP__ALIGNMENT = 8 }; /* enough for every scalar; vector loads do not ask for more */

typedef struct {
    char *base;        /* aligned; NULL while counting */
    size_t size;       /* of the buffer */
    size_t used, peak; /* SIZE_MAX once a size has overflowed */
} miqp__arena;

#define MIQP__TAKE(arena, type, rows, columns)                                                     \
    ((type *)miqp__take(arena, (size_t)(rows), (size_t)(columns), sizeof(type)))

/* Returns room for a rows-by-columns array, not cleared; NULL while counting or once full. */
static void *miqp__take(miqp__arena *arena, size_t rows, size_t columns, size_t item)
{
    const size_t most = SIZE_MAX / 4; /* leaves room to add and to align without wrapping */
    size_t start = arena->used;
    if (start > most || (columns && rows > most / item / columns))
        arena->used = SIZE_MAX;
    else
        arena->used +=
            (rows * columns * item + MIQP__ALIGNMENT - 1) & ~(size_t)(MIQP__ALIGNMENT - 1);
    if (arena->peak < arena->used)
        arena->peak = arena->used;
    return arena->base && arena->used <= arena->size ? arena->base + start : NULL;
}

static miqp_real *miqp__take_reals(miqp__arena *arena, int rows, int columns)
{
    return MIQP__TAKE(arena, miqp_real, rows, columns);
}

static int *miqp__take_ints(miqp__arena *arena, int count)
{
    return MIQP__TAKE(arena, int, count, 1);
}

/* The struct that a layout fills in, cleared: its place in the buffer, or while counting a stand-in
 * on the stack. */
static void *miqp__state_or(void *state, void *stand_in, size_t size)
{
    return memset(state ? state : stand_in, 0, size);
}

#define MIQP__STATE(type, state, stand_in)                                                         \
    ((type *)miqp__state_or(state, &(stand_in), sizeof(type)))

/* A layout is not inlined, so that its stand-in is off the stack again before the engine runs. */
#ifdef __GNUC__
#define MIQP__NOINLINE __attribute__((noinline))
#else
#define MIQP__NOINLINE
#endif

static miqp__arena miqp__arena_in(void *buffer, size_t size)
{
    size_t skip = (size_t)(0 - (uintptr_t)buffer) % MIQP__ALIGNMENT;
    miqp__arena arena = {NULL, 0, 0, 0};
    if (buffer && size >= skip) {
        arena.base = (char *)buffer + skip;
        arena.size = size - skip;
    }
    return arena;
}

/* The size of a buffer of any alignment that holds what was counted; SIZE_MAX if none can. */
static size_t miqp__arena_bytes(const miqp__arena *arena)
{
    return arena->peak == SIZE_MAX ? SIZE_MAX : arena->peak + MIQP__ALIGNMENT - 1;
}

/* [SECTION vectors] -----------------------------------------------------------------------------
 *
 * A pack is as many numbers as one register holds: 64 bytes with AVX-512, 32 with AVX, 16 with SSE2
 * or NEON. The compiler's vector types take + - * with each other and with scalars, so a kernel is
 * written once, and in plain C a pack is just one number. Packs load from any address.
 */

#if !defined __GNUC__ || defined __TINYC__ || defined MIQP_NO_SIMD
#define MIQP__PACK_BYTES 0
#elif defined __AVX512F__
#define MIQP__PACK_BYTES 64
#elif defined __AVX__
#define MIQP__PACK_BYTES 32
#elif defined __SSE2__ || defined __aarch64__
#define MIQP__PACK_BYTES 16
#else
#define MIQP__PACK_BYTES 0
#endif

#if MIQP__PACK_BYTES
#define MIQP__PACKED __attribute__((vector_size(MIQP__PACK_BYTES), aligned(4), may_alias))
#else
#define MIQP__PACKED
#endif

typedef miqp_real miqp__pack MIQP__PACKED;
enum { MIQP__LANES = sizeof(miqp__pack) / sizeof(miqp_real) };

#define MIQP__LOAD(address) (*(const miqp__pack *)(address))
#define MIQP__STORE(address, pack) (*(miqp__pack *)(address) = (pack))

static inline int miqp__round_up_to_lanes(int n)
{
    return (n + MIQP__LANES - 1) / MIQP__LANES * MIQP__LANES;
}

static inline miqp_real miqp__pack_sum(const miqp__pack *pack)
{
    miqp_real lane[MIQP__LANES];
    memcpy(lane, pack, sizeof lane);
    for (int half = MIQP__LANES / 2; half > 0; half /= 2)
        for (int k = 0; k < half; k++)
            lane[k] += lane[k + half];
    return lane[0];
}

/* [SECTION dense kernels] -----------------------------------------------------------------------
 *
 * Vectors, and row-major matrices. Validation keeps every matrix below INT_MAX entries, so indices
 * are plain ints.
 */

static inline miqp_real miqp__dot(const miqp_real *a, const miqp_real *b, int n)
{
    miqp__pack even = {0}, odd = {0}; /* two sums hide the latency of an addition */
    int i = 0;
    for (; i + 2 * MIQP__LANES <= n; i += 2 * MIQP__LANES) {
        even += MIQP__LOAD(a + i) * MIQP__LOAD(b + i);
        odd += MIQP__LOAD(a + i + MIQP__LANES) * MIQP__LOAD(b + i + MIQP__LANES);
    }
    if (i + MIQP__LANES <= n) {
        even += MIQP__LOAD(a + i) * MIQP__LOAD(b + i);
        i += MIQP__LANES;
    }
    even += odd;
    miqp_real sum = miqp__pack_sum(&even);
    for (; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* y += a x */
static inline void miqp__axpy(miqp_real *y, miqp_real a, const miqp_real *x, int n)
{
    int i = 0;
    for (; i + MIQP__LANES <= n; i += MIQP__LANES)
        MIQP__STORE(y + i, MIQP__LOAD(y + i) + a * MIQP__LOAD(x + i));
    for (; i < n; i++)
        y[i] += a * x[i];
}

static inline void miqp__scale(miqp_real *x, miqp_real a, int n)
{
    for (int i = 0; i < n; i++)
        x[i] *= a;
}

static inline void miqp__fill(miqp_real *x, miqp_real value, int n)
{
    for (int i = 0; i < n; i++)
        x[i] = value;
}

static inline void miqp__copy(miqp_real *to, const miqp_real *from, int n)
{
    if (n > 0)
        memmove(to, from, (size_t)n * sizeof *to);
}

static inline int miqp__is_same_point(const miqp_real *a, const miqp_real *b, int n)
{
    for (int i = 0; i < n; i++)
        if (a[i] != b[i])
            return 0;
    return 1;
}

static inline miqp_real miqp__largest(const miqp_real *x, int n)
{
    miqp_real largest = 0;
    for (int i = 0; i < n; i++)
        largest = miqp__max(miqp__abs(x[i]), largest);
    return largest;
}

static inline miqp_real miqp__absolute_sum(const miqp_real *x, int n)
{
    miqp_real even = 0, odd = n % 2 ? miqp__abs(x[n - 1]) : 0;
    for (int i = 1; i < n; i += 2) {
        even += miqp__abs(x[i - 1]);
        odd += miqp__abs(x[i]);
    }
    return even + odd;
}

static int miqp__all_finite(const miqp_real *x, int n)
{
    for (int i = 0; i < n; i++)
        if (!miqp__is_finite(x[i]))
            return 0;
    return 1;
}

/* to = factor (a + a'), which may be in place. Strips keep the walk down a column in the cache. */
static void miqp__symmetrise(miqp_real *to, const miqp_real *a, miqp_real factor, int n)
{
    const int strip = 32;
    for (int first = 0; first < n; first += strip)
        for (int i = first; i < n; i++)
            for (int j = first; j < first + strip && j <= i; j++)
                to[i * n + j] = to[j * n + i] = factor * a[i * n + j] + factor * a[j * n + i];
}

/* y = A x */
static inline void miqp__multiply(miqp_real *y, const miqp_real *A, const miqp_real *x, int rows,
                                  int columns)
{
    for (int i = 0; i < rows; i++)
        y[i] = miqp__dot(A + i * columns, x, columns);
}

/* The two functions below return exactly what one operation has lost to rounding. */

/* a + b - sum, where sum is a + b as rounded (Knuth). */
static inline miqp_real miqp__addition_error(miqp_real a, miqp_real b, miqp_real sum)
{
    miqp_real added = sum - a;
    return (a - (sum - added)) + (b - added);
}

#ifdef MIQP_FLOAT
typedef uint32_t miqp__bits;
enum { MIQP__LOW_DIGITS = (FLT_MANT_DIG + 1) / 2 };
#if defined __FP_FAST_FMAF || defined __FMA__ || defined __aarch64__
#define MIQP__FUSED_INSTRUCTION __builtin_fmaf
#endif
#else
typedef uint64_t miqp__bits;
enum { MIQP__LOW_DIGITS = (DBL_MANT_DIG + 1) / 2 };
#if defined __FP_FAST_FMA || defined __FMA__ || defined __aarch64__
#define MIQP__FUSED_INSTRUCTION __builtin_fma
#endif
#endif

/* x rounded to the upper half of its digits. */
static inline miqp_real miqp__upper_half(miqp_real x)
{
    const miqp__bits unit = (miqp__bits)1 << MIQP__LOW_DIGITS;
    miqp__bits bits;
    memcpy(&bits, &x, sizeof x);
    bits = (bits + unit / 2) & (0 - unit);
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* a b - product, where product is a b as rounded. Not every libm's fma is fused, so this takes the
 * processor's own instruction, or else multiplies halves, whose products are exact (Dekker). */
static inline miqp_real miqp__product_error(miqp_real a, miqp_real b, miqp_real product)
{
#if defined MIQP__FUSED_INSTRUCTION && defined __GNUC__ && defined __OPTIMIZE__
    return MIQP__FUSED_INSTRUCTION(a, b, -product);
#else
    miqp_real a_high = miqp__upper_half(a), a_low = a - a_high;
    miqp_real b_high = miqp__upper_half(b), b_low = b - b_high;
    return a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
#endif
}

/* a b, rounded: or a compiler may fuse it into the next addition. */
static inline miqp_real miqp__rounded_product(miqp_real a, miqp_real b)
{
    volatile miqp_real product = a * b;
    return product;
}

/* A sum of products that carries its own rounding errors, and so is as good as one computed in
 * twice the precision (Ogita, Rump and Oishi, "Accurate sum and dot product"). */
typedef struct {
    miqp_real value, error;
} miqp__sum;

static inline miqp_real miqp__total(miqp__sum sum)
{
    return sum.value + sum.error;
}

/* What miqp__total leaves out. */
static inline miqp_real miqp__remainder(miqp__sum sum)
{
    return miqp__addition_error(sum.value, sum.error, miqp__total(sum));
}

static inline void miqp__add(miqp__sum *sum, miqp_real term)
{
    miqp_real total = sum->value + term;
    sum->error += miqp__addition_error(sum->value, term, total);
    sum->value = total;
}

static inline void miqp__add_product(miqp__sum *sum, miqp_real a, miqp_real b)
{
    miqp_real product = miqp__rounded_product(a, b), total = sum->value + product;
    sum->error +=
        miqp__addition_error(sum->value, product, total) + miqp__product_error(a, b, product);
    sum->value = total;
}

/* Adds a b to a sum of three parts, each of which catches the rounding of the one before. */
static void miqp__add_threefold(miqp_real part[3], miqp_real a, miqp_real b)
{
    miqp_real product = miqp__rounded_product(a, b);
    miqp_real halves[2] = {product, miqp__product_error(a, b, product)};
    for (int k = 0; k < 2; k++) {
        miqp__sum first = {part[0], 0}, second = {part[1], part[2]};
        miqp__add(&first, halves[k]);
        miqp__add(&second, first.error);
        part[0] = first.value;
        part[1] = second.value;
        part[2] = second.error;
    }
}

static miqp_real miqp__threefold_quadratic(const miqp_real *Q, const miqp_real *c,
                                           miqp_real constant, const miqp_real *x, int n)
{
    miqp_real part[3] = {constant, 0, 0};
    for (int i = 0; i < n; i++) {
        miqp_real slope[3] = {c ? c[i] : 0, 0, 0};
        for (int j = 0; j < n; j++)
            if (Q[i * n + j] != 0)
                miqp__add_threefold(slope, Q[i * n + j], x[j] / 2);
        for (int k = 0; k < 3; k++)
            miqp__add_threefold(part, slope[k], x[i]);
    }
    return part[0] + part[1] + part[2];
}

/* 1/2 x'Qx + c'x + constant, accurate even where the terms cancel. Q and c may be NULL. Far from 0
 * the terms grow with the square of x, and twice the precision may not be enough. */
static miqp_real miqp__quadratic(const miqp_real *Q, const miqp_real *c, miqp_real constant,
                                 const miqp_real *x, int n)
{
    miqp__sum total = {constant, 0};
    miqp_real size = 0;
    for (int i = 0; i < n; i++) {
        if (x[i] == 0 || !(Q || (c && c[i] != 0)))
            continue;
        miqp__sum slope = {c ? c[i] : 0, 0};
        for (int j = 0; Q && j < n; j++)
            if (Q[i * n + j] != 0) {
                miqp__add_product(&slope, Q[i * n + j], x[j] / 2);
                size += miqp__abs(Q[i * n + j] * x[j] * x[i]);
            }
        miqp__add_product(&total, slope.value, x[i]);
        total.error += slope.error * x[i];
    }
    miqp_real value = miqp__total(total);
    return Q && MIQP__EPSILON * size > miqp__abs(value)
               ? miqp__threefold_quadratic(Q, c, constant, x, n)
               : value;
}

/* Lets `item` sink from the vacant place `at` of a heap that has its largest key on top. */
static void miqp__sink(int *heap, const miqp_real *key, int count, int at, int item)
{
    for (int child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && key[heap[child + 1]] > key[heap[child]];
        if (!(key[heap[child]] > key[item]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = item;
}

/* Fills order with 0..count-1 by ascending key. Heap sort needs no memory and no recursion. */
static void miqp__sort(int *order, const miqp_real *key, int count)
{
    for (int k = count - 1; k >= 0; k--)
        miqp__sink(order, key, count, k, k);
    for (int last = count - 1; last > 0; last--) {
        int item = order[last];
        order[last] = order[0];
        miqp__sink(order, key, last, 0, item);
    }
}

/* [SECTION random] ------------------------------------------------------------------------------
 *
 * A counter passed through an integer hash: every seed is a good one, and 32 bits suit any target.
 */

static inline uint32_t miqp__hash(uint32_t x)
{
    x = (x ^ (x >> 16)) * 0x7FEB352DU;
    x = (x ^ (x >> 15)) * 0x846CA68BU;
    return x ^ (x >> 16);
}

static inline uint32_t miqp__random(uint32_t *state)
{
    *state += 0x9E3779B9U; /* odd, so the counter visits every value */
    return miqp__hash(*state);
}

/* Uniform on 0..count-1. */
static inline int miqp__random_below(uint32_t *state, int count)
{
    return (int)(((uint64_t)miqp__random(state) * (uint32_t)count) >> 32);
}

/* Uniform on [0,1). */
static inline miqp_real miqp__uniform(uint32_t *state)
{
    return MIQP__R(miqp__random(state) >> 8) / (1 << 24);
}

/* Mean 0 and variance 1, and normal enough for rounding: a sum of four uniform bytes. */
static inline miqp_real miqp__normal(uint32_t *state)
{
    uint32_t bits = miqp__random(state);
    uint32_t sum = (bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24);
    return (MIQP__R(sum) - 510) / MIQP__R(147.8);
}

/* [SECTION sparse rows] ---------------------------------------------------------------------------
 *
 * The one form of a matrix of constraints: each row lists the columns of its entries, ascending. A row
 * with few entries packs their values in the same order. A row with many keeps all n values, so that
 * the dense kernels apply; so does every row of a matrix that is borrowed from the caller.
 */

enum { MIQP__FULL_ROW_SHARE = 4 }; /* a row is kept in full if one entry in so many is listed */

typedef struct {
    int m, n;
    int *first; /* row k has the entries first[k] up to first[k + 1] */
    unsigned short *index;
    int *first_value; /* where each row's values start; NULL if they are borrowed */
    miqp_real *values;
} miqp__matrix;

typedef struct {
    int count, is_full;
    const unsigned short *index;
    const miqp_real *values;
} miqp__row;

/* Room for m rows of up to n columns, with so many entries in all. `borrowed` is an m-by-n array,
 * which is never written, or NULL. */
static void miqp__matrix_layout(miqp__matrix *A, miqp__arena *arena, int m, int n, int entries,
                                const miqp_real *borrowed)
{
    int is_dense = entries >= (long long)m * n / MIQP__FULL_ROW_SHARE;
    A->m = 0;
    A->n = n;
    A->first = miqp__take_ints(arena, m + 1);
    A->index = MIQP__TAKE(arena, unsigned short, entries, 1);
    A->first_value = borrowed ? NULL : miqp__take_ints(arena, m + 1);
    A->values = borrowed   ? (miqp_real *)borrowed
                : is_dense ? miqp__take_reals(arena, m, n)
                           : miqp__take_reals(arena, entries, MIQP__FULL_ROW_SHARE);
}

static inline miqp__row miqp__row_of(const miqp__matrix *A, int k)
{
    int count = A->first[k + 1] - A->first[k];
    miqp__row row = {count, !A->first_value || count * MIQP__FULL_ROW_SHARE >= A->n,
                     A->index + A->first[k],
                     A->values + (A->first_value ? A->first_value[k] : k * A->n)};
    return row;
}

/* The value of a row's entry number e, which stands in column row.index[e]. */
static inline miqp_real miqp__entry(miqp__row row, int e)
{
    return row.values[row.is_full ? row.index[e] : e];
}

/* A_ki */
static miqp_real miqp__element(const miqp__matrix *A, int k, int i)
{
    miqp__row row = miqp__row_of(A, k);
    if (row.is_full)
        return row.values[i];
    int first = 0;
    for (int end = row.count; first < end;) {
        int middle = (first + end) / 2;
        if (row.index[middle] < i)
            first = middle + 1;
        else
            end = middle;
    }
    return first < row.count && row.index[first] == i ? row.values[first] : 0;
}

/* Whether a dense kernel goes through the row faster than its list does. */
static inline int miqp__is_dense(miqp__row row, int n)
{
    return MIQP__LANES > 1 && row.is_full && (row.count - 4) * MIQP__LANES > n;
}

/* Row k times x. */
static inline miqp_real miqp__row_dot(const miqp__matrix *A, int k, const miqp_real *x)
{
    miqp__row row = miqp__row_of(A, k);
    miqp_real sum = 0;
    if (miqp__is_dense(row, A->n))
        return miqp__dot(row.values, x, A->n);
    if (MIQP__LANES > 1 && !row.is_full) /* the hottest loop of a sparse solve */
        for (int e = 0; e < row.count; e++)
            sum += row.values[e] * x[row.index[e]];
    else
        for (int e = 0; e < row.count; e++)
            sum += miqp__entry(row, e) * x[row.index[e]];
    return sum;
}

/* y += t (row k) */
static void miqp__add_row(miqp_real *y, miqp_real t, const miqp__matrix *A, int k)
{
    miqp__row row = miqp__row_of(A, k);
    if (miqp__is_dense(row, A->n))
        miqp__axpy(y, t, row.values, A->n);
    else
        for (int e = 0; e < row.count; e++)
            y[row.index[e]] += t * miqp__entry(row, e);
}

static miqp_real miqp__largest_entry(const miqp__matrix *A, int k)
{
    miqp__row row = miqp__row_of(A, k);
    return miqp__largest(row.values, row.is_full ? A->n : row.count);
}

/* Empties the matrix, for rows of n columns. */
static void miqp__clear_matrix(miqp__matrix *A, int n)
{
    A->n = n;
    A->m = A->first[0] = 0;
    if (A->first_value)
        A->first_value[0] = 0;
}

/* Appends a row of n values. It lists those that are not 0, and those for which `marks`, if given,
 * holds the new number of rows. */
static void miqp__append_row(miqp__matrix *A, const miqp_real *dense, const int *marks)
{
    int k = A->m++, end = A->first[k];
    for (int i = 0; i < A->n; i++)
        if (dense[i] != 0 || (marks && marks[i] == A->m))
            A->index[end++] = (unsigned short)i;
    A->first[k + 1] = end;
    if (!A->first_value)
        return;
    miqp__row row = miqp__row_of(A, k);
    int count = row.is_full ? A->n : row.count;
    for (int e = 0; e < count; e++)
        A->values[A->first_value[k] + e] = dense[row.is_full ? e : row.index[e]];
    A->first_value[k + 1] = A->first_value[k] + count;
}

/* [SECTION model] -------------------------------------------------------------------------------
 *
 * The one form that every engine sees, and none changes:
 *
 *     minimise     f(x) = 1/2 x'Qx + c'x + constant,    Q symmetric, coefficients of order 1
 *     subject to   row_lower_k <= a_k'x + sum over the row's terms of value x_i x_j <= row_upper_k
 *                  lower_i <= x_i <= upper_i, integer or not, and in none of its holes
 *
 * A hole is an open interval. Its ends, like finite bounds, belong to the domain.
 */

typedef struct {
    miqp_real lower, upper;
} miqp__hole;

typedef struct {
    int i, j; /* i <= j */
    miqp_real value;
} miqp__term;

#ifdef MIQP_SMALL
typedef unsigned short miqp__row_number;
enum { MIQP__MOST_ROWS = SHRT_MAX };
#else
typedef int miqp__row_number;
enum { MIQP__MOST_ROWS = INT_MAX };
#endif

typedef struct {
    /* A layout may read these counts, and nothing else; it must not shrink when one grows. */
    int n, m;
    int discrete_count; /* variables that are integer or have holes */
    int hole_count, term_count, quadratic_row_count;
    int entry_count; /* pairs of a row and a variable that occurs in it */
    int sos_count, sos_member_count;

    miqp_real *Q, *c, constant;
    miqp_real undercut; /* f is never above the caller's objective, but may be this far below */
    miqp_real *lower, *upper;
    unsigned char *is_integer;
    int *first_hole; /* variable i has holes first_hole[i] up to first_hole[i + 1], ascending */
    miqp__hole *holes;

    miqp__matrix A; /* a row lists every variable that occurs in it, if only in a term */
    miqp_real *row_lower, *row_upper;
    miqp_real *row_tolerance; /* how far a feasible point may miss the row */
    miqp_real *side_error;    /* or NULL: what presolve's rounding may have done to its sides */
    int *first_term;          /* as first_hole, for the rows' quadratic terms */
    miqp__term *terms;
    const miqp_sos *sos;

    int *first_use; /* variable i occurs in the rows uses[first_use[i]] and on, ascending */
    miqp__row_number *uses;
} miqp__model;

/* The hole of variable i that x lies in, or NULL. */
static const miqp__hole *miqp__hole_at(const miqp__model *model, int i, miqp_real x)
{
    int first = model->first_hole[i], end = model->first_hole[i + 1];
    while (first < end) {
        int middle = first + (end - first) / 2;
        if (x <= model->holes[middle].lower)
            end = middle;
        else if (x >= model->holes[middle].upper)
            first = middle + 1;
        else
            return &model->holes[middle];
    }
    return NULL;
}

/* The nearest value of variable i at or above x, and at or below it. Both ignore its bounds. */
static inline miqp_real miqp__value_above(const miqp__model *model, int i, miqp_real x)
{
    const miqp__hole *hole = miqp__hole_at(model, i, x);
    return hole ? hole->upper : model->is_integer[i] ? miqp__ceil(x) : x;
}

static inline miqp_real miqp__value_below(const miqp__model *model, int i, miqp_real x)
{
    const miqp__hole *hole = miqp__hole_at(model, i, x);
    return hole ? hole->lower : model->is_integer[i] ? miqp__floor(x) : x;
}

/* The point of variable i's domain that is nearest to x. */
static miqp_real miqp__nearest_value(const miqp__model *model, int i, miqp_real x)
{
    x = miqp__clamp(x, model->lower[i], model->upper[i]);
    miqp_real below = miqp__value_below(model, i, x), above = miqp__value_above(model, i, x);
    return (x - below <= above - x ? below : above) + 0; /* adding 0 turns -0 into 0 */
}

#define MIQP__SMALL_EXTENT MIQP__R(1024) /* rounding is charged over such a range at little cost */

/* The largest |x_i|. */
static inline miqp_real miqp__extent(const miqp__model *model, int i)
{
    return miqp__max(-model->lower[i], model->upper[i]);
}

static inline int miqp__is_discrete(const miqp__model *model, int i)
{
    return model->is_integer[i] || model->first_hole[i] < model->first_hole[i + 1];
}

static inline int miqp__is_binary(const miqp__model *model, int i)
{
    return model->is_integer[i] && model->lower[i] == 0 && model->upper[i] == 1;
}

static miqp_real miqp__objective(const miqp__model *model, const miqp_real *x)
{
    return miqp__quadratic(model->Q, model->c, model->constant, x, model->n);
}

/* The slope of f in variable i, accurate even far from the origin. */
static miqp__sum miqp__slope_sum(const miqp__model *model, const miqp_real *x, int i)
{
    miqp__sum slope = {model->c[i], 0};
    for (int j = 0; j < model->n; j++)
        if (x[j] != 0)
            miqp__add_product(&slope, model->Q[i * model->n + j], x[j]);
    return slope;
}

static miqp_real miqp__slope(const miqp__model *model, const miqp_real *x, int i)
{
    return miqp__total(miqp__slope_sum(model, x, i));
}

/* Times the relative error of a sum, this covers the rounding of f and its slopes at the centre. */
static inline miqp_real miqp__centring_error(const miqp__model *model, const miqp_real *centre,
                                             const miqp_real *half, miqp_real constant)
{
    miqp_real cancelled = 0;
    for (int i = 0; i < model->n; i++) {
        miqp_real terms = miqp__abs(model->c[i]);
        for (int j = 0; j < model->n; j++)
            terms += miqp__abs(model->Q[i * model->n + j] * centre[j]);
        cancelled += terms * (miqp__abs(centre[i]) + half[i]);
    }
    return miqp__abs(constant) + MIQP__R(model->n + 8) * MIQP__EPSILON * cancelled;
}

static inline int miqp__has_constraints(const miqp__model *model)
{
    return model->m > 0 || model->sos_count > 0;
}

/* Why the domains are not those of a lattice problem, or NULL. */
static inline const char *miqp__non_lattice_domain(const miqp__model *model)
{
    if (model->first_hole[model->n] > 0)
        return "the lattice engine takes no domain with gaps";
    for (int i = 0; i < model->n; i++)
        if (!model->is_integer[i] && (model->lower[i] > -MIQP__INF || model->upper[i] < MIQP__INF))
            return "the lattice engine takes no bounds on continuous variables";
    return NULL;
}

static inline int miqp__is_quadratic(const miqp__model *model, int k)
{
    return model->first_term[k] < model->first_term[k + 1];
}

/* A proof must hold for sides that lie this much further out. The row's tolerance includes it. */
static inline miqp_real miqp__side_error(const miqp__model *model, int k)
{
    return model->side_error ? model->side_error[k] : 0;
}

static inline miqp_real miqp__row_value(const miqp__model *model, int k, const miqp_real *x)
{
    miqp_real value = miqp__row_dot(&model->A, k, x);
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++)
        value += model->terms[t].value * x[model->terms[t].i] * x[model->terms[t].j];
    return value;
}

/* The set holds if its nonzeros span at most `type` places. */
static int miqp__sos_holds(const miqp_sos *set, const miqp_real *x)
{
    int first = -1;
    for (int k = 0; k < set->count; k++) {
        if (x[set->variables[k]] == 0)
            continue;
        if (first < 0)
            first = k;
        if (k - first >= set->type)
            return 0;
    }
    return 1;
}

/* Row k at x, in twice the precision. */
static miqp__sum miqp__row_sum(const miqp__model *model, int k, const miqp_real *x)
{
    miqp__sum sum = {0, 0};
    miqp__row row = miqp__row_of(&model->A, k);
    for (int e = 0; e < row.count; e++)
        if (x[row.index[e]] != 0)
            miqp__add_product(&sum, miqp__entry(row, e), x[row.index[e]]);
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++) {
        miqp__sum slope = {0, 0};
        miqp__add_product(&slope, model->terms[t].value, x[model->terms[t].i]);
        miqp__add_product(&sum, slope.value, x[model->terms[t].j]);
        sum.error += slope.error * x[model->terms[t].j];
    }
    return sum;
}

static int miqp__is_between(miqp__sum sum, miqp_real lower, miqp_real upper, miqp_real tolerance)
{
    return sum.value - lower + sum.error >= -tolerance &&
           sum.value - upper + sum.error <= tolerance;
}

static inline int miqp__meets_row(const miqp__model *model, int k, const miqp_real *x)
{
    return miqp__is_between(miqp__row_sum(model, k, x), model->row_lower[k], model->row_upper[k],
                            model->row_tolerance[k]);
}

/* Whether x, which lies in the domains, meets the rows and the ordered sets. */
static int miqp__meets_rows(const miqp__model *model, const miqp_real *x)
{
    for (int k = 0; k < model->m; k++)
        if (!miqp__meets_row(model, k, x))
            return 0;
    for (int k = 0; k < model->sos_count; k++)
        if (!miqp__sos_holds(&model->sos[k], x))
            return 0;
    return 1;
}

/* [SECTION search state] --------------------------------------------------------------------------
 *
 * What all engines share while they search: the best points, the limits, and the proof so far. Each
 * part of the domain is either still open or has been discarded with a proven bound, so
 *
 *     min(incumbent, open_bound, pruned_bound) <= optimum <= incumbent
 *
 * at all times. A region is discarded with a bound of at least `cutoff` if all went well, with infinity
 * if it is empty, and else with whatever could be proven. No engine says "optimal": that is read off
 * these three numbers in the end. Values are the model's, where smaller is better.
 */

enum {
    /* Reading the clock then costs under 1 %; float is for slower machines. */
    MIQP__WORK_PER_CLOCK = sizeof(miqp_real) == sizeof(float) ? 1 << 16 : 1 << 18,
    MIQP__WORK_PER_PROGRESS = 1 << 22 /* about a millisecond */
};

#define MIQP__UNLIMITED LLONG_MAX /* as an amount of work */

/* What a quadratic row asks of one variable: square x^2 + slope x, for some slope in a range. */
typedef struct {
    miqp_real square, least_slope, most_slope;
    miqp_real least; /* the sum of the least values of the row's parts that hold the variable, */
    int unbounded;   /* and how many of them have none */
} miqp__activity;

/* The scratch of propagation. */
typedef struct {
    unsigned char *is_queued;   /* of each row */
    miqp__activity *activities; /* of each variable, if there are quadratic rows */
} miqp__row_queue;

typedef struct {
    const miqp_options *options; /* with the defaults filled in */
    const miqp__model *model;
    miqp_real objective_scale; /* the caller's objective over f: a power of two, or its negative */
    miqp_real gap_floor;       /* the gap is relative to max(gap_floor, |f|) */
    miqp_real
        granularity;     /* any two values of f differ by a multiple of this; 0 if there is none */
    miqp_real convexity; /* of Q, as miqp__convexity gives it; infinite until that is asked */

    /* The solution pool. Dominance arguments are allowed only if its size is 1. */
    int pool_size;
    miqp_real *points; /* pool_size + 1 rows of n, best first; the last is scratch */
    miqp_real *values;

    /* The proof so far. */
    miqp_real incumbent;    /* a point must be below this to enter the pool */
    miqp_real cutoff;       /* a region whose bound reaches this holds nothing that matters */
    miqp_real open_bound;   /* a bound on what is still to be searched */
    miqp_real pruned_bound; /* the least bound of what has been discarded */
    miqp_real rest_value, rest_bound; /* of the other components, if the model is one of several */
    miqp_result result; /* so far; any status but MIQP_UNSOLVED ends the search for good */

    /* The limits. Except for `started`, which is a time, these are readings of result.work. */
    long long work_limit, next_clock, next_progress, started;
    miqp_real reserve;  /* seconds of the time limit that are kept for finishing; -1 until known */
    miqp_real patience; /* an engine that estimates its tree declines one of more work than this */

    uint32_t random;
    int needs_boxes; /* it is one of many subproblems, so its open nodes must be plain boxes */
    miqp__row_queue queue;
} miqp__search;

static void miqp__row_queue_layout(miqp__row_queue *queue, const miqp__model *model,
                                   miqp__arena *arena)
{
    queue->is_queued = MIQP__TAKE(arena, unsigned char, model->m, 1);
    queue->activities = MIQP__TAKE(arena, miqp__activity, model->term_count ? model->n : 0, 1);
}

static void miqp__pool_layout(miqp__search *s, int n, int pool_size, miqp__arena *arena)
{
    s->pool_size = pool_size;
    s->points = miqp__take_reals(arena, pool_size + 1, n);
    s->values = miqp__take_reals(arena, pool_size, 1);
}

/* Forgets all points and bounds. */
static void miqp__clear_proof(miqp__search *s)
{
    s->result.found = 0;
    s->open_bound = -MIQP__INF;
    s->pruned_bound = s->cutoff = s->incumbent = MIQP__INF;
}

/* Begins a search that knows nothing yet, under the limits of the options. */
static void miqp__open_search(miqp__search *s, const miqp_options *options, long long started)
{
    s->options = options;
    s->work_limit = options->work_limit ? options->work_limit : MIQP__UNLIMITED;
    s->next_clock = s->next_progress = 0;
    s->started = started;
    s->reserve = -1;
    s->needs_boxes = 0;
    s->convexity = s->patience = MIQP__INF;
    s->random = miqp__hash(options->seed);
    miqp__clear_proof(s);
}

static void miqp__log(const miqp__search *s, const char *line)
{
    if (s->options->log)
        (s->options->log)(line, s->options->user); /* <tgmath.h> makes log a macro */
}

/* Ends the search, unless it has ended already. Returns 0, for `return miqp__stop(...)`. */
static int miqp__stop_at(miqp__search *s, miqp_status status, const char *message, int variable,
                         int row)
{
    if (s->result.status == MIQP_UNSOLVED) {
        s->result.status = status;
        s->result.message = message;
        s->result.variable = variable;
        s->result.row = row;
    }
    return 0;
}

static int miqp__stop(miqp__search *s, miqp_status status, const char *message)
{
    return miqp__stop_at(s, status, message, -1, -1);
}

static inline int miqp__stopped(const miqp__search *s)
{
    return s->result.status != MIQP_UNSOLVED;
}

/* Takes a region out of the search, with the bound that is proven for it. */
static inline void miqp__discard(miqp__search *s, miqp_real bound)
{
    if (!(bound >= s->pruned_bound))
        s->pruned_bound = bound < s->pruned_bound ? bound : -MIQP__INF; /* NaN proves nothing */
}

static inline miqp_real miqp__dual_bound(const miqp__search *s)
{
    return miqp__min(s->open_bound, s->pruned_bound);
}

/* Whether there is nothing left to do. */
static inline int miqp__is_settled(const miqp__search *s)
{
    return miqp__stopped(s) || miqp__dual_bound(s) >= s->cutoff;
}

/* What the gap is relative to, at a value of f. */
static inline miqp_real miqp__gap_base(const miqp__search *s, miqp_real value)
{
    return miqp__max(s->gap_floor, miqp__abs(value));
}

/* The part of the granularity that rounding might eat, near a value of f. */
static miqp_real miqp__granularity_margin(const miqp__search *s, miqp_real value)
{
    return s->granularity / 1024 + 8 * MIQP__EPSILON * miqp__abs(value);
}

/* Only a value that f attains says where its other values lie. */
static void miqp__set_cutoff(miqp__search *s, miqp_real incumbent, int is_attained)
{
    /* Not quite the whole gap: the answer is evaluated again on the caller's data. */
    miqp_real gap = s->options->gap * miqp__gap_base(s, incumbent);
    miqp_real slack = miqp__max(MIQP__R(0.98) * s->options->gap * miqp__gap_base(s, incumbent) -
                                    s->model->undercut,
                                gap / 2);
    if (is_attained)
        slack = miqp__max(s->granularity - miqp__granularity_margin(s, incumbent), slack);
    s->incumbent = incumbent;
    s->cutoff = miqp__is_finite(incumbent) ? miqp__min(incumbent - slack, s->cutoff) : incumbent;
}

/* The proven bound, rounded up to a value that f can take. */
static miqp_real miqp__rounded_bound(const miqp__search *s)
{
    miqp_real bound = miqp__dual_bound(s);
    if (!s->result.found)
        return bound;
    miqp_real best = s->values[0];
    /* Among the K best, a point stands for all that share its integers, to within half the gap. */
    if (s->pool_size > 1 && s->granularity == 0 &&
        memchr(s->model->is_integer, 0, (size_t)s->model->n))
        best -= s->options->gap / 2 * miqp__gap_base(s, best);
    if (s->granularity > 0 && bound < best) {
        miqp_real steps =
            miqp__floor((best - bound + miqp__granularity_margin(s, best) / 2) / s->granularity);
        bound = miqp__max(best - steps * s->granularity, bound);
    }
    return miqp__min(bound, best);
}

/* Brings the result's objective, bound, gap and seconds up to date. */
static void miqp__update_result(miqp__search *s)
{
    miqp_real best = s->result.found ? s->values[0] + s->rest_value : MIQP__INF;
    miqp_real bound = miqp__max(miqp__rounded_bound(s) + s->rest_bound, -MIQP__INF);
    s->result.objective = s->objective_scale * best + 0;
    s->result.bound = s->objective_scale * bound + 0;
    s->result.gap = best < MIQP__INF ? (best - bound) / miqp__gap_base(s, best) : best;
    s->result.seconds = MIQP__HAS_CLOCK ? MIQP__R(miqp__now() - s->started) / 1000000 : 0;
}

/* [SECTION limits] --------------------------------------------------------------------------------
 *
 * Work is counted in multiply-adds, roughly, and the same on every run. All limits are checked where
 * work is charged, so a loop that charges what it does can be stopped.
 */

static void miqp__check_limits(miqp__search *s)
{
    const miqp_options *options = s->options;
    s->next_clock = s->result.work + MIQP__WORK_PER_CLOCK;
    if (s->next_clock > s->work_limit)
        s->next_clock = s->work_limit;
    if (s->result.work >= s->work_limit)
        miqp__stop(s, MIQP_WORK_LIMIT, "the work limit was reached");
    int reports = options->progress && s->result.work >= s->next_progress;
    if (miqp__stopped(s) || !(reports || options->time_limit > 0))
        return;
    miqp__update_result(s);
    if (s->reserve < 0) /* to finish takes about half as many passes over the data as to begin */
        s->reserve = miqp__min(s->result.seconds / 2, options->time_limit / 4);
    if (options->time_limit > 0 && s->result.seconds + s->reserve >= options->time_limit) {
        miqp__stop(s, MIQP_TIME_LIMIT, "the time limit was reached");
    } else if (reports) {
        s->next_progress = s->result.work + MIQP__WORK_PER_PROGRESS;
        if (options->progress(&s->result, options->user))
            miqp__stop(s, MIQP_STOPPED, "the progress callback stopped the solve");
    }
}

/* Charges about `work` multiply-adds. Returns whether the search may go on. */
static inline int miqp__charge(miqp__search *s, long long work)
{
    s->result.work += work;
    if (s->result.work >= s->next_clock)
        miqp__check_limits(s);
    return !miqp__stopped(s);
}

/* Copies a matrix, or clears it if `from` is NULL, in steps that a limit can end: the first touch
 * of a large one takes many milliseconds. Returns whether the search may go on. */
static int miqp__copy_or_clear(miqp__search *s, miqp_real *to, const miqp_real *from, int count)
{
    for (int at = 0; at < count; at += MIQP__WORK_PER_CLOCK) {
        int step = miqp__imin(count - at, MIQP__WORK_PER_CLOCK);
        if (at > 0 && !miqp__charge(s, MIQP__WORK_PER_CLOCK))
            return 0;
        if (from)
            miqp__copy(to + at, from + at, step);
        else
            miqp__fill(to + at, 0, step);
    }
    return !miqp__stopped(s);
}

/* Counts the node that is about to be visited. Returns whether it may be. */
static inline int miqp__count_node(miqp__search *s)
{
    if (s->options->node_limit && s->result.nodes >= s->options->node_limit)
        miqp__stop(s, MIQP_NODE_LIMIT, "the node limit was reached");
    s->result.nodes += !miqp__stopped(s);
    return !miqp__stopped(s);
}

/* [SECTION solution pool] -------------------------------------------------------------------------
 *
 * The best points so far. Once the pool is full, its worst value is the incumbent, and sets the cutoff.
 */

/* Points count as one unless an integer variable tells them apart. */
static int miqp__same_integers(const miqp__model *model, const miqp_real *a, const miqp_real *b)
{
    for (int i = 0; i < model->n; i++)
        if (model->is_integer[i] && a[i] != b[i])
            return 0;
    return 1;
}

/* Files the feasible point x, of the given value, among the best. */
static void miqp__store_point(miqp__search *s, const miqp_real *x, miqp_real value)
{
    int n = s->model->n, at = 0;
    while (at < s->result.found && !miqp__same_integers(s->model, x, s->points + at * n))
        at++;
    if (at < s->result.found && s->values[at] <= value)
        return;
    if (at == s->pool_size)
        at--;
    else if (at == s->result.found)
        s->result.found++;
    for (; at > 0 && s->values[at - 1] > value; at--) {
        miqp__copy(s->points + at * n, s->points + (at - 1) * n, n);
        s->values[at] = s->values[at - 1];
    }
    miqp__copy(s->points + at * n, x, n);
    s->values[at] = value;
    if (s->result.found == s->pool_size)
        miqp__set_cutoff(s, s->values[s->pool_size - 1], 1);
    s->next_clock = s->next_progress = s->result.work; /* news for the progress callback */
}

/* Moves a copy of x onto the domains, checks it, and keeps it if it is good. Returns its value, or
 * infinity if it is not feasible. Either way the point is accounted for. It costs O(n^2), so try only
 * what looks better than the incumbent. */
static miqp_real miqp__try_point(miqp__search *s, const miqp_real *x)
{
    const miqp__model *model = s->model;
    miqp_real *point = s->points + s->pool_size * model->n;
    for (int i = 0; i < model->n; i++)
        point[i] = miqp__nearest_value(model, i, x[i]);
    s->result.work += (long long)model->n * model->n + model->entry_count + model->term_count;
    if (!miqp__meets_rows(model, point))
        return MIQP__INF;
    miqp_real value = miqp__objective(model, point);
    if (!miqp__is_finite(value)) { /* an overflow must not pass for infeasibility */
        miqp__discard(s, value > 0 ? MIQP__LARGEST : -MIQP__INF);
        return MIQP__INF;
    }
    if (value < s->incumbent)
        miqp__store_point(s, point, value);
    else
        miqp__discard(s, value);
    return value;
}

/* A kept point proves nothing beyond its own value, in the model that was searched. If a model
 * closer to the caller's values it higher, the lower value remains as a bound. Among the K best,
 * miqp__rounded_bound has left room for a small difference. */
static void miqp__revalue(miqp__search *s, miqp_real searched, miqp_real actual)
{
    miqp_real room = s->pool_size > 1 ? s->options->gap / 8 * miqp__gap_base(s, searched) : 0;
    if (actual - searched > room)
        miqp__discard(s, searched);
}

/* How an engine ends when options.relaxation is set: with its bound and its relaxed point. */
static inline void miqp__report_bound(miqp__search *s, miqp_real bound, const miqp_real *relaxed)
{
    miqp__copy(s->points, relaxed, s->model->n);
    s->result.found = 0;
    s->open_bound = s->pruned_bound = MIQP__INF;
    miqp__discard(s, bound);
    if (bound < MIQP__INF)
        miqp__stop(s, MIQP_BOUND, "the relaxation was solved");
}

/* [SECTION child searches] ------------------------------------------------------------------------
 *
 * Whoever hands work to an engine, for a while or on another model, gives it a child search: a copy
 * that may end in any way without ending its parent. The parent then takes what it can trust.
 */

/* Opens a child on the parent's pool, for about `budget` work at most. Its model has the parent's
 * variables, and no more feasible points. */
static void miqp__open_child(miqp__search *child, const miqp__search *s, const miqp__model *model,
                             long long budget)
{
    *child = *s;
    child->model = model;
    if (budget < s->work_limit - s->result.work)
        child->work_limit = s->result.work + budget;
    child->next_clock = s->result.work;
}

static inline int miqp__is_out_of_budget(const miqp__search *s, const miqp__search *child)
{
    return child->result.status == MIQP_WORK_LIMIT && child->work_limit < s->work_limit;
}

/* Whether the engine could not do the job, where another might. */
static inline int miqp__has_given_up(const miqp__search *child)
{
    miqp_status status = child->result.status;
    return status == MIQP_NUMERICAL || status == MIQP_MEMORY_LIMIT || status == MIQP_UNSUPPORTED;
}

/* Takes what the child has spent. */
static void miqp__take_counts(miqp__search *s, const miqp__search *child)
{
    s->result.nodes = child->result.nodes;
    s->result.work = s->next_clock = child->result.work;
    s->result.method = child->result.method;
    s->next_progress = child->next_progress;
    s->reserve = child->reserve;
    s->random = child->random;
}

static void miqp__take_points(miqp__search *s, const miqp__search *child)
{
    s->result.found = child->result.found;
    s->incumbent = child->incumbent;
    s->cutoff = child->cutoff;
}

static void miqp__take_ending(miqp__search *s, const miqp_result *ending)
{
    if (ending->status != MIQP_UNSOLVED)
        miqp__stop_at(s, ending->status, ending->message, ending->variable, ending->row);
}

/* Takes the points of a child whose bounds do not hold for the parent's model. The parent ends as the
 * child did, unless that gave up or ran out of its budget. */
static void miqp__close_trial(miqp__search *s, const miqp__search *child)
{
    miqp__take_counts(s, child);
    miqp__take_points(s, child);
    if (!miqp__has_given_up(child) && !miqp__is_out_of_budget(s, child))
        miqp__take_ending(s, &child->result);
}

/* The same, with the bound too, for a child on a model that has the same optimum. */
static void miqp__close_child(miqp__search *s, const miqp__search *child)
{
    miqp__close_trial(s, child);
    s->open_bound = miqp__max(miqp__dual_bound(child), s->open_bound);
}

/* [SECTION cholesky] ----------------------------------------------------------------------------
 *
 * A symmetric A is positive definite exactly when A = L L' for a lower triangular L. Row i of L
 * follows from those before it:
 *
 *     L_ij L_jj = A_ij - sum_{k<j} L_ik L_jk   for j < i,        L_ii^2 = A_ii - sum_{k<i} L_ik^2
 *
 * This is what turns an estimate into a proof. If the factorisation ends with positive pivots in
 * floating point, then L L' = A + E with |E_ij| <= gamma sqrt(A_ii A_jj), where gamma is about
 * (n + 1) epsilon / 2 (Higham, "Accuracy and Stability of Numerical Algorithms", chapter 10). So
 * A + gamma trace(A) I is positive semidefinite, whatever was rounded.
 */

/* The gamma above, with a factor of two to spare. */
static inline miqp_real miqp__cholesky_error(int n)
{
    return MIQP__R(n + 1) * MIQP__EPSILON;
}

/* x <- inverse(L) x */
static inline void miqp__solve_lower(const miqp_real *L, int n, int stride, miqp_real *x)
{
    for (int i = 0; i < n; i++)
        x[i] = (x[i] - miqp__dot(L + i * stride, x, i)) / L[i * stride + i];
}

/* x <- inverse(L') x */
static inline void miqp__solve_transposed(const miqp_real *L, int n, int stride, miqp_real *x)
{
    for (int i = n - 1; i >= 0; i--) {
        x[i] /= L[i * stride + i];
        miqp__axpy(x, -x[i], L + i * stride, i);
    }
}

/* Overwrites the lower triangle of a with L. Returns n, or the first row at which the pivot is not
 * above min_pivot or the search, which may be NULL, has stopped. */
static int miqp__cholesky(miqp__search *s, miqp_real *a, int n, miqp_real min_pivot)
{
    for (int i = 0; i < n; i++) {
        miqp_real *row = a + i * n;
        miqp__solve_lower(a, i, n, row);
        miqp_real pivot = row[i] - miqp__dot(row, row, i);
        int is_sound = pivot > min_pivot && pivot < MIQP__INF; /* and so not NaN */
        if (!is_sound || (s && !miqp__charge(s, i * (i / 2 + 8))))
            return i;
        row[i] = miqp__sqrt(pivot);
    }
    return n;
}

enum { MIQP__MOST_VARIABLES = 20000 }; /* keeps (2n)^2 below INT_MAX */
#define MIQP__LAST_METHOD MIQP_SDP

MIQP_DEF int miqp_cholesky(miqp_real *a, int n)
{
    return n < 0 || n > MIQP__MOST_VARIABLES || (n && !a) ? -1 : miqp__cholesky(NULL, a, n, 0);
}

/* [SECTION validation] --------------------------------------------------------------------------
 *
 * Every entry point checks its input, in release builds too. Each check returns whether it passed,
 * and otherwise leaves the cause in the result.
 */

static miqp_result miqp__blank_result(void)
{
    miqp_result result;
    memset(&result, 0, sizeof result);
    result.objective = result.gap = MIQP__INF;
    result.bound = -MIQP__INF;
    result.message = "not solved yet";
    result.index = result.variable = result.row = -1;
    return result;
}

static int miqp__set_status(miqp_result *result, miqp_status status, const char *message,
                            long long index)
{
    result->status = status;
    result->message = message;
    result->index = index;
    return 0;
}

static inline miqp_result miqp__refusal(const char *message)
{
    miqp_result result = miqp__blank_result();
    miqp__set_status(&result, MIQP_UNSUPPORTED, message, -1);
    return result;
}

static int miqp__check_arithmetic(miqp_result *result)
{
    return miqp__arithmetic_is_sound() ||
           miqp__set_status(result, MIQP_UNSUPPORTED,
                            "the rounding mode is not to nearest, or unsafe math is compiled in",
                            -1);
}

/* A NULL array passes. */
static int miqp__check_finite(miqp_result *result, const miqp_real *values, int count,
                              const char *message)
{
    for (int k = 0; values && k < count; k++)
        if (!miqp__is_finite(values[k]))
            return miqp__set_status(result, MIQP_NOT_FINITE, message, k);
    return 1;
}

static int miqp__check_not_nan(miqp_result *result, const miqp_real *values, int count,
                               const char *message)
{
    for (int k = 0; values && k < count; k++)
        if (!(values[k] <= MIQP__INF))
            return miqp__set_status(result, MIQP_NOT_FINITE, message, k);
    return 1;
}

/* The parts that miqp_solver_update may change. */
static int miqp__check_vectors(miqp_result *result, const miqp_problem *p)
{
    if (!(miqp__check_finite(result, p->c, p->n, "c has a NaN or infinite entry") &&
          miqp__check_not_nan(result, p->lower, p->n, "lower has a NaN") &&
          miqp__check_not_nan(result, p->upper, p->n, "upper has a NaN")))
        result->variable = (int)result->index;
    else if (!(miqp__check_not_nan(result, p->row_lower, p->m, "row_lower has a NaN") &&
               miqp__check_not_nan(result, p->row_upper, p->m, "row_upper has a NaN")))
        result->row = (int)result->index;
    return result->status == MIQP_UNSOLVED;
}

static int miqp__check_matrices(miqp_result *result, const miqp_problem *p)
{
    int n = p->n;
    if (!miqp__is_finite(p->constant))
        return miqp__set_status(result, MIQP_NOT_FINITE, "the constant is NaN or infinite", -1);
    if (!miqp__check_finite(result, p->Q, n * n, "Q has a NaN or infinite entry")) {
        result->variable = (int)result->index / n;
    } else if (!miqp__check_finite(result, p->A, p->m * n, "A has a NaN or infinite entry")) {
        result->variable = (int)result->index % n;
        result->row = (int)result->index / n;
    }
    for (int k = 0; p->row_Q && k < p->m && result->status == MIQP_UNSOLVED; k++)
        if (!miqp__check_finite(result, p->row_Q[k], n * n, "row_Q has a NaN or infinite entry"))
            result->row = k;
    return result->status == MIQP_UNSOLVED;
}

static int miqp__check_domains(miqp_result *result, const miqp_problem *p)
{
    for (int i = 0; p->kind && i < p->n; i++)
        if ((unsigned)p->kind[i] > MIQP_SEMIINTEGER) {
            result->variable = i;
            return miqp__set_status(result, MIQP_INVALID_VALUE, "kind has an unknown value", i);
        }
    for (int k = 0; k < p->interval_count; k++) {
        const miqp_interval *interval = &p->intervals[k];
        if (interval->variable < 0 || interval->variable >= p->n)
            return miqp__set_status(result, MIQP_INVALID_VALUE, "intervals names no variable", k);
        if (!(interval->lower <= MIQP__INF && interval->upper <= MIQP__INF))
            return miqp__set_status(result, MIQP_NOT_FINITE, "intervals has a NaN", k);
    }
    for (int k = 0; k < p->sos_count; k++) {
        const miqp_sos *set = &p->sos[k];
        if (set->type != 1 && set->type != 2)
            return miqp__set_status(result, MIQP_INVALID_VALUE, "sos has a type other than 1 or 2",
                                    k);
        if (set->count < 0 || set->count > p->n)
            return miqp__set_status(result, MIQP_INVALID_SIZE, "sos has a count outside 0..n", k);
        if (set->count && !set->variables)
            return miqp__set_status(result, MIQP_MISSING_ARRAY, "sos has a set without variables",
                                    k);
        for (int a = 0; a < set->count; a++) {
            int i = set->variables[a], is_sound = i >= 0 && i < p->n;
            for (int b = 0; b < a; b++)
                is_sound &= set->variables[b] != i;
            if (!is_sound)
                return miqp__set_status(result, MIQP_INVALID_VALUE,
                                        "sos names a variable that does not exist, or one twice",
                                        k);
        }
    }
    return 1;
}

static int miqp__check_problem(miqp_result *result, const miqp_problem *p)
{
    const int most = INT_MAX / 8; /* entries of one array, with room for what engines add to it */
    if (!p)
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "the problem is NULL", -1);
    if (p->n < 0 || p->m < 0 || p->interval_count < 0 || p->sos_count < 0)
        return miqp__set_status(result, MIQP_INVALID_SIZE,
                                "n, m, interval_count or sos_count is negative", -1);
    if (p->n > MIQP__MOST_VARIABLES || p->m > most / (p->n + 1) || p->interval_count > most ||
        p->sos_count > most / (p->n + 1))
        return miqp__set_status(result, MIQP_INVALID_SIZE, "the problem is too large to index", -1);
    if (p->interval_count && !p->intervals)
        return miqp__set_status(result, MIQP_MISSING_ARRAY,
                                "intervals is NULL, but its count is not 0", -1);
    if (p->sos_count && !p->sos)
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "sos is NULL, but its count is not 0",
                                -1);
    return miqp__check_matrices(result, p) && miqp__check_vectors(result, p) &&
           miqp__check_domains(result, p);
}

/* Copies the options of a problem of n variables into `o`, with the shared defaults filled in. */
static int miqp__check_options(miqp_result *result, const miqp_options *given, int n,
                               miqp_options *o)
{
    const char *fault = NULL;
    memset(o, 0, sizeof *o);
    if (given)
        *o = *given;
    if (!(o->gap >= 0 && o->gap < 1))
        fault = "gap must be at least 0 and below 1";
    if (!(o->time_limit >= 0) || o->node_limit < 0 || o->work_limit < 0)
        fault = "a limit is negative or NaN";
    if (o->has_cutoff && !(o->cutoff <= MIQP__INF))
        fault = "cutoff is NaN";
    if (o->best_count < 0 || o->best_count > INT_MAX / 8 / (n + 1))
        fault = "best_count is negative or too large";
    if ((unsigned)o->method > MIQP__LAST_METHOD || (unsigned)o->relaxation > MIQP_RELAX_LOWRANK ||
        (unsigned)o->ellipsoid > 3 || (unsigned)o->order > 4)
        fault = "method, relaxation, ellipsoid or order has an unknown value";
    if ((unsigned)(o->threads | o->cut_pool | o->node_store | o->warm_store) > INT_MAX / 16)
        fault = "threads, cut_pool, node_store or warm_store is negative or too large";
    if (o->time_limit > 0 && !MIQP__HAS_CLOCK)
        fault = "time_limit needs a clock: define MIQP_MICROSECONDS, or use work_limit";
    if (fault)
        return miqp__set_status(result, MIQP_INVALID_VALUE, fault, -1);
    o->gap = o->gap > 0 ? o->gap : MIQP__TOLERANCE;
    o->best_count = miqp__imax(o->best_count, 1);
    return miqp__check_arithmetic(result) &&
           miqp__check_finite(result, o->start, n, "start has a NaN or infinite entry");
}

/* [SECTION loading] -----------------------------------------------------------------------------
 *
 * From the caller's problem to the model. Q becomes (Q + Q')/2; the objective is divided by a power
 * of two, which is exact; and a variable's kind, bounds and intervals become one range with holes.
 */

typedef struct {
    int *first, *next; /* each variable's intervals, as a list by ascending lower end */
    int *order;
    miqp_real *key;
} miqp__intervals;

static int miqp__is_semi(miqp_kind kind)
{
    return kind == MIQP_SEMICONTINUOUS || kind == MIQP_SEMIINTEGER;
}

static miqp_real miqp__widen(miqp_real bound)
{
    return miqp__abs(bound) >= MIQP__HUGE ? bound * MIQP__INF : bound;
}

/* Writes a row's quadratic terms, unless terms is NULL, and returns how many there are. What the sum
 * of two unequal halves loses to rounding is a term of its own. */
static int miqp__load_terms(const miqp_real *Q, int n, miqp__term *terms)
{
    int count = 0;
    for (int i = 0; Q && i < n; i++)
        for (int j = i; j < n; j++) {
            miqp__sum sum = {Q[i * n + j] / 2, 0};
            miqp__add(&sum, i == j ? 0 : Q[j * n + i] / 2);
            for (int half = 0; half < 2; half++) {
                miqp__term term = {i, j, half ? sum.error : sum.value};
                if (terms && term.value != 0)
                    terms[count] = term;
                count += term.value != 0;
            }
        }
    return count;
}

static int miqp__occurs(const miqp_problem *p, int k, int i)
{
    const miqp_real *Q = p->row_Q ? p->row_Q[k] : NULL;
    int n = p->n, occurs = p->A && p->A[k * n + i] != 0;
    for (int j = 0; Q && j < n && !occurs; j++)
        occurs = Q[i * n + j] != 0 || Q[j * n + i] != 0;
    return occurs;
}

static void miqp__count_model(miqp__model *model, const miqp_problem *p)
{
    memset(model, 0, sizeof *model);
    model->n = p->n;
    model->m = p->m;
    model->hole_count = model->discrete_count = p->interval_count;
    for (int i = 0; p->kind && i < p->n; i++) {
        model->hole_count += miqp__is_semi(p->kind[i]);
        model->discrete_count += p->kind[i] != MIQP_CONTINUOUS;
    }
    model->discrete_count = miqp__imin(model->discrete_count, p->n);
    for (int k = 0; p->row_Q && k < p->m; k++) {
        int count = miqp__load_terms(p->row_Q[k], p->n, NULL);
        model->term_count = count > INT_MAX - model->term_count ? -1 : model->term_count + count;
        model->quadratic_row_count += count > 0;
        if (model->term_count < 0) /* as a size, this overflows the arena */
            break;
    }
    for (int k = 0; k < p->m; k++)
        for (int i = 0; i < p->n; i++)
            model->entry_count += miqp__occurs(p, k, i);
    model->sos_count = p->sos_count;
    for (int k = 0; k < p->sos_count; k++)
        model->sos_member_count += p->sos[k].count;
}

/* The arrays that a warm solve loads afresh. */
static void miqp__vectors_layout(miqp__model *model, miqp__arena *arena)
{
    model->c = miqp__take_reals(arena, model->n, 1);
    model->lower = miqp__take_reals(arena, model->n, 1);
    model->upper = miqp__take_reals(arena, model->n, 1);
    model->row_lower = miqp__take_reals(arena, model->m, 1);
    model->row_upper = miqp__take_reals(arena, model->m, 1);
}

/* The caller's A is borrowed, and never written. Given NULL, the model has its own. */
static void miqp__model_layout(miqp__model *model, miqp__arena *arena, const miqp_real *A)
{
    int n = model->n, m = model->m;
    miqp__vectors_layout(model, arena);
    model->Q = miqp__take_reals(arena, n, n);
    model->is_integer = MIQP__TAKE(arena, unsigned char, n, 1);
    model->first_hole = miqp__take_ints(arena, n + 1);
    model->holes = MIQP__TAKE(arena, miqp__hole, model->hole_count, 1);
    miqp__matrix_layout(&model->A, arena, m, n, model->entry_count, A);
    model->row_tolerance = miqp__take_reals(arena, m, 1);
    model->side_error = NULL;
    model->first_term = miqp__take_ints(arena, m + 1);
    model->terms = MIQP__TAKE(arena, miqp__term, model->term_count, 1);
    model->first_use = miqp__take_ints(arena, n + 1);
    model->uses = MIQP__TAKE(arena, miqp__row_number, m > MIQP__MOST_ROWS ? -1 : model->entry_count,
                             1); /* -1 overflows the arena */
}

/* A model's rows are built by miqp__begin_rows; for each row its terms and miqp__end_row; and then
 * miqp__index_columns. Meanwhile first_use marks the variables of the terms. */
static void miqp__begin_rows(miqp__model *model)
{
    miqp__clear_matrix(&model->A, model->n);
    memset(model->first_use, 0, (size_t)(model->n + 1) * sizeof *model->first_use);
    model->first_term[0] = 0;
}

/* Ends the next row, whose terms have been written, with these n linear coefficients. */
static void miqp__end_row(miqp__model *model, int term_count, const miqp_real *linear)
{
    int k = model->A.m, *marks = model->first_use;
    model->first_term[k + 1] = model->first_term[k] + term_count;
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++)
        marks[model->terms[t].i] = marks[model->terms[t].j] = k + 1;
    miqp__append_row(&model->A, linear, marks);
}

static void miqp__index_columns(miqp__model *model)
{
    const miqp__matrix *A = &model->A;
    memset(model->first_use, 0, (size_t)(model->n + 1) * sizeof *model->first_use);
    for (int e = 0; e < A->first[model->m]; e++)
        model->first_use[A->index[e]]++;
    for (int i = 0; i < model->n;
         i++) /* now each is the end of its list, which fills from the back */
        model->first_use[i + 1] += model->first_use[i];
    for (int k = model->m - 1; k >= 0; k--)
        for (int e = A->first[k]; e < A->first[k + 1]; e++)
            model->uses[--model->first_use[A->index[e]]] = (miqp__row_number)k;
}

static void miqp__list_intervals(miqp__intervals *lists, const miqp_problem *p)
{
    for (int i = 0; i < p->n; i++)
        lists->first[i] = -1;
    for (int k = 0; k < p->interval_count; k++)
        lists->key[k] = -p->intervals[k].lower;
    miqp__sort(lists->order, lists->key, p->interval_count);
    for (int rank = 0; rank < p->interval_count; rank++) {
        int k = lists->order[rank], i = p->intervals[k].variable;
        lists->next[k] = lists->first[i];
        lists->first[i] = k;
    }
}

/* Joins [lower, upper] to the domain of variable i. Pieces come by ascending lower end. */
static void miqp__join_piece(miqp__model *model, int i, miqp_real lower, miqp_real upper)
{
    if (model->is_integer[i]) {
        lower = miqp__ceil(lower);
        upper = miqp__floor(upper);
    }
    if (lower > upper || lower == MIQP__INF || upper == -MIQP__INF)
        return;
    if (model->lower[i] > model->upper[i]) {
        model->lower[i] = lower;
    } else if (lower > model->upper[i] + MIQP__R(model->is_integer[i])) {
        miqp__hole hole = {model->upper[i], lower};
        model->holes[model->first_hole[i + 1]++] = hole;
    }
    model->upper[i] = miqp__max(upper, model->upper[i]);
}

/* Joins what the variable's intervals leave of [lower, upper]. */
static void miqp__join_range(miqp__model *model, const miqp_problem *p,
                             const miqp__intervals *lists, int i, miqp_real lower, miqp_real upper)
{
    if (lists->first[i] < 0)
        miqp__join_piece(model, i, lower, upper);
    for (int k = lists->first[i]; k >= 0; k = lists->next[k])
        miqp__join_piece(model, i, miqp__max(lower, miqp__widen(p->intervals[k].lower)),
                         miqp__min(upper, miqp__widen(p->intervals[k].upper)));
}

/* Returns a variable whose domain is empty, or -1. */
static int miqp__load_domains(miqp__model *model, const miqp_problem *p,
                              const miqp__intervals *lists)
{
    model->first_hole[0] = 0;
    for (int i = 0; i < p->n; i++) {
        miqp_kind kind = p->kind ? p->kind[i] : MIQP_CONTINUOUS;
        miqp_real lower = p->lower ? miqp__widen(p->lower[i]) : -MIQP__INF;
        miqp_real upper = p->upper ? miqp__widen(p->upper[i]) : MIQP__INF;
        if (kind == MIQP_BINARY) {
            lower = miqp__max(lower, 0);
            upper = miqp__min(upper, 1);
        }
        model->is_integer[i] = kind != MIQP_CONTINUOUS && kind != MIQP_SEMICONTINUOUS;
        model->first_hole[i + 1] = model->first_hole[i];
        model->lower[i] = MIQP__INF;
        model->upper[i] = -MIQP__INF;
        if (miqp__is_semi(kind) && lower > 0)
            miqp__join_range(model, p, lists, i, 0, 0);
        miqp__join_range(model, p, lists, i, lower, upper);
        if (miqp__is_semi(kind) && lower <= 0 && upper < 0)
            miqp__join_range(model, p, lists, i, 0, 0);
        if (model->lower[i] > model->upper[i])
            return i;
    }
    return -1;
}

/* Returns a row whose sides leave no room, or -1. */
static int miqp__load_sides(miqp__model *model, const miqp_problem *p)
{
    for (int k = 0; k < p->m; k++) {
        miqp_real lower = p->row_lower ? miqp__widen(p->row_lower[k]) : -MIQP__INF;
        miqp_real upper = p->row_upper ? miqp__widen(p->row_upper[k]) : MIQP__INF;
        if (lower > upper || lower == MIQP__INF || upper == -MIQP__INF)
            return k;
        model->row_lower[k] = lower;
        model->row_upper[k] = upper;
    }
    return -1;
}

/* What the mean of entries (i, j) and (j, i) loses to rounding. */
static miqp_real miqp__averaging_error(const miqp_real *Q, int n, int i, int j)
{
    miqp_real a = Q[i * n + j] / 2, b = Q[j * n + i] / 2;
    return miqp__abs(miqp__addition_error(a, b, a + b));
}

/* Lowers *value by at least `amount`, and by a little more for the rounding of the amount itself. */
static void miqp__lower_by(miqp_real *value, miqp_real amount)
{
    miqp_real wanted = MIQP__R(1.0625) * amount, lowered = *value - wanted;
    if (miqp__addition_error(*value, -wanted, lowered) < 0)
        lowered -= MIQP__EPSILON * miqp__abs(lowered);
    *value = amount > 0 ? lowered : *value;
}

/* Q = (given + given') / (2 unit). Returns whether that was exact. */
static int miqp__load_hessian(miqp__model *model, const miqp_real *given, miqp_real unit)
{
    int n = model->n, is_symmetric = 1, is_exact = 1;
    for (int k = 0; k < n * n; k++)
        model->Q[k] = given ? given[k] / unit : 0;
    miqp__symmetrise(model->Q, model->Q, MIQP__R(0.5), n);
    for (int k = 0; given && k < n * n && is_symmetric; k++)
        is_symmetric = model->Q[k] == given[k] / unit;
    for (int k = 0; !is_symmetric && k < n * n && is_exact; k++)
        is_exact = miqp__averaging_error(given, n, k / n, k % n) == 0;
    return is_exact;
}

/* An entry of Q that was rounded by E moves f by up to |E x_i x_j| / 2. This lowers f by as much: its
 * constant where the box is small, and else its diagonal, as 2 |x_i x_j| <= w x_i^2 + x_j^2 / w for
 * any w > 0. Returns whether the diagonal is as it was. */
static int miqp__cover_averaging(miqp__model *model, const miqp_real *given, miqp_real unit)
{
    int n = model->n, is_same = 1;
    miqp_real constant_error = 0;
    for (int i = 0; i < n; i++) {
        miqp_real curvature_error = 0, diagonal = given[i * n + i] / unit;
        for (int j = 0; j < n; j++) {
            miqp_real error = miqp__averaging_error(given, n, i, j) / miqp__abs(unit);
            miqp_real w = miqp__sqrt(miqp__abs(given[i * n + i] / given[j * n + j]));
            if (miqp__max(miqp__extent(model, i), miqp__extent(model, j)) < MIQP__SMALL_EXTENT)
                constant_error += error * miqp__extent(model, i) * miqp__extent(model, j) / 2;
            else
                curvature_error += error * (w > 0 && w < MIQP__INF ? w : 1);
        }
        miqp__lower_by(&diagonal, curvature_error);
        is_same &= model->Q[i * n + i] == diagonal;
        model->Q[i * n + i] = diagonal;
    }
    miqp_real before = model->constant;
    miqp__lower_by(&model->constant, constant_error);
    model->undercut = 2 * (before - model->constant);
    return is_same;
}

/* Overwrites c. */
static void miqp__load_rows(miqp__model *model, const miqp_problem *p)
{
    int n = p->n;
    miqp__fill(model->c, 0, n);
    miqp__begin_rows(model);
    for (int k = 0; k < p->m; k++) {
        miqp__term *terms = model->terms + model->first_term[k];
        int count = p->row_Q ? miqp__load_terms(p->row_Q[k], n, terms) : 0;
        miqp__end_row(model, count, p->A ? p->A + k * n : model->c);

        /* Tiny units change nothing; -1 marks a row that miqp__check_range refuses. */
        miqp_real size = miqp__largest_entry(&model->A, k);
        for (int t = 0; t < count; t++)
            size = miqp__max(miqp__abs(terms[t].value), size);
        model->row_tolerance[k] = size < MIQP__HUGE ? MIQP__TOLERANCE * miqp__min(size, 1) : -1;
    }
    model->sos = p->sos;
    miqp__index_columns(model);
}

/* Whether coefficients of this size are still of order 1 in a unit that was chosen for others. */
static int miqp__suits(miqp_real unit, miqp_real size)
{
    const miqp_real drift = 1 << 16;
    return size == 0 || (size / drift < miqp__abs(unit) && miqp__abs(unit) / drift < size);
}

/* Euclid's algorithm, which is exact in binary floating point; gives up with -1 below `least`. */
static miqp_real miqp__common_divisor(miqp_real step, miqp_real value, miqp_real least)
{
    for (value = miqp__abs(value); value >= least;) {
        miqp_real quotient = miqp__round(step / value);
        miqp_real multiple = miqp__rounded_product(quotient, value);
        miqp_real rest =
            miqp__abs(step - multiple - miqp__product_error(quotient, value, multiple));
        step = value;
        value = rest;
    }
    return value > 0 ? -1 : step;
}

/* Over the integers, f is a whole combination of Q_ij, Q_ii / 2 + c_i and Q_ii, as x^2 - x is even;
 * for a 0-1 variable it vanishes. Returns their greatest common divisor, or 0 if it is of no
 * use. */
static miqp_real miqp__objective_granularity(const miqp__model *model)
{
    int n = model->n;
    miqp_real step = 0, least = 1024 * MIQP__EPSILON * miqp__max(miqp__largest(model->c, n), 1);
    for (int i = 0; i < n && step >= 0; i++) {
        const miqp_real *row = model->Q + i * n;
        if (!model->is_integer[i] && (model->c[i] != 0 || miqp__largest(row, n) > 0))
            return 0;
        miqp_real linear = row[i] / 2 + model->c[i];
        if (linear - row[i] / 2 != model->c[i] || linear - model->c[i] != row[i] / 2)
            return 0; /* the sum was rounded */
        step = miqp__common_divisor(step, linear, least);
        int is_binary = model->lower[i] >= 0 && model->upper[i] <= 1;
        for (int j = 0; j < i + !is_binary && step >= 0; j++)
            if (miqp__abs(row[j]) != step)
                step = miqp__common_divisor(step, row[j], least);
    }
    return miqp__max(step, 0);
}

/* [SECTION propagation] -------------------------------------------------------------------------
 *
 * Over a box, each part of a row has a least value. If these add up to more than the row's upper
 * side, the box is empty. Otherwise the difference is all the room that any one part has:
 *
 *     a_i x_i <= side - (the least values of the other parts)
 *
 * which may tighten x_i, and that in turn other rows. A lower side is an upper side of the negated
 * row. In a quadratic row the parts that hold x_i make up q x_i^2 + b x_i, where b ranges over an
 * interval, and the new bounds are roots of that parabola.
 *
 * The room is widened by what rounding might have taken. The row's tolerance is added before a box
 * is called empty or a bound jumps to the next value of a discrete variable.
 */

enum {
    MIQP__SWEEPS = 24,      /* bounds may creep for ever */
    MIQP__LEAST_GAIN = 1024 /* a continuous range must shrink by one part in so many */
};

typedef struct {
    const miqp__model *model;
    miqp__row_queue queue;
    miqp_real *lower, *upper;
    int has_changed, is_empty;
} miqp__box;

static inline miqp__box miqp__box_of(const miqp__search *s, miqp_real *lower, miqp_real *upper)
{
    miqp__box box = {s->model, s->queue, NULL, NULL, 0, 0};
    box.lower = lower;
    box.upper = upper;
    return box;
}

static void miqp__queue_rows(miqp__box *box, int i)
{
    const miqp__model *model = box->model;
    for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++)
        box->queue.is_queued[model->uses[u]] = 1;
    box->has_changed = 1;
}

/* Imposes sign * x_i <= tight, where values up to `loose` would pass the tolerance. */
static void miqp__tighten_bound(miqp__box *box, int i, miqp_real sign, miqp_real tight,
                                miqp_real loose)
{
    const miqp__model *model = box->model;
    miqp_real *bound = sign > 0 ? &box->upper[i] : &box->lower[i];
    miqp_real old = sign * *bound, other = sign * (sign > 0 ? box->lower[i] : box->upper[i]);
    if (!(tight < old))
        return;
    miqp_real next = sign * (sign > 0 ? miqp__value_below(model, i, loose)
                                      : miqp__value_above(model, i, -loose));
    box->is_empty |= next < other;
    if (!model->is_integer[i] && !miqp__hole_at(model, i, sign * tight))
        next = tight;
    else if (next == loose && !model->is_integer[i])
        next = sign * (sign > 0 ? miqp__value_above(model, i, tight)
                                : miqp__value_below(model, i, -tight));
    next = miqp__max(next, other);
    miqp_real range = miqp__is_finite(other) ? next - other : miqp__abs(next);
    if (!(next < old && miqp__abs(next) < MIQP__LAST_INTEGER) ||
        (!model->is_integer[i] && old - next < range / MIQP__R(MIQP__LEAST_GAIN)))
        return;
    *bound = sign * next + 0;
    miqp__queue_rows(box, i);
}

/* What rounding can do to the sides of row k and to a sum of its parts, whose magnitudes add up to
 * `size`. */
static inline miqp_real miqp__row_error(const miqp__model *model, int k, miqp_real size)
{
    int parts =
        miqp__row_of(&model->A, k).count + 2 * (model->first_term[k + 1] - model->first_term[k]);
    return MIQP__R(parts + 4) * MIQP__EPSILON * size + miqp__side_error(model, k);
}

/* Tightens the box by sign * (linear row k) <= side. */
static void miqp__propagate_linear(miqp__box *box, int k, miqp_real sign, miqp_real side)
{
    miqp__row row = miqp__row_of(&box->model->A, k);
    miqp_real tolerance = box->model->row_tolerance[k];

    /* The room is the side less the minimum activity, without the parts that have no minimum. */
    miqp_real room = side, size = miqp__abs(side), widest = 0;
    int unbounded = 0;
    for (int e = 0; e < row.count; e++) {
        miqp_real a = sign * miqp__entry(row, e);
        miqp_real low = a * box->lower[row.index[e]], high = a * box->upper[row.index[e]];
        miqp_real least = miqp__min(low, high);
        widest = miqp__max(miqp__abs(high - low), widest);
        if (miqp__is_finite(least)) {
            room -= least;
            size += miqp__abs(least);
        } else {
            unbounded++;
        }
    }
    room += miqp__row_error(box->model, k, size);
    box->is_empty |= !unbounded && room < -tolerance;
    if (unbounded > 1 || !(room < widest))
        return;

    /* If one part has no minimum, only that part is limited. */
    for (int e = 0; e < row.count && !box->is_empty; e++) {
        int i = row.index[e];
        miqp_real a = miqp__abs(miqp__entry(row, e));
        miqp_real direction = sign * miqp__entry(row, e) > 0 ? 1 : -1;
        miqp_real from = direction > 0 ? box->lower[i] : -box->upper[i];
        if (unbounded ? miqp__is_finite(a * from) : a * (box->upper[i] - box->lower[i]) <= room)
            continue;
        miqp_real tight = (unbounded ? 0 : from) + room / a;
        miqp__tighten_bound(box, i, direction, tight, tight + tolerance / a);
    }
}

/* A product of bounds, in which 0 times infinity is 0. */
static inline miqp_real miqp__times(miqp_real a, miqp_real b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

/* The least value of q x_i^2 + b x_i in its domain. Adds the magnitude of its terms to size. */
static miqp_real miqp__min_parabola(const miqp__box *box, int i, miqp_real q, miqp_real b,
                                    miqp_real *size)
{
    miqp_real lower = box->lower[i], upper = box->upper[i];
    miqp_real x = miqp__times(q, lower + upper) + b < 0 ? upper : lower;
    if (q > 0)
        x = miqp__nearest_value(box->model, i, miqp__clamp(-b / (2 * q), lower, upper));
    miqp_real least = miqp__times(miqp__times(q, x) + b, x);
    if (!miqp__is_finite(least) || (q < 0 && !miqp__is_finite(upper - lower)))
        return -MIQP__INF;
    *size += miqp__times(miqp__abs(x), miqp__abs(miqp__times(q, x)) + miqp__abs(b));
    return least;
}

/* No x in [lower, upper] above the result has q x^2 + b x <= room. */
static miqp_real miqp__last_root(miqp_real q, miqp_real b, miqp_real room, miqp_real lower,
                                 miqp_real upper)
{
    const miqp_real error = 8 * MIQP__EPSILON;
    miqp_real square = miqp__times(q, upper * upper), linear = miqp__times(b, upper);
    miqp_real margin = error * (miqp__abs(square) + miqp__abs(linear));
    int may_fit =
        miqp__is_finite(upper) ? !(square + linear - margin > room) : q < 0 || (q == 0 && b <= 0);
    room += error * miqp__abs(room); /* covers the discriminant's rounding, where it cancels */
    miqp_real discriminant = b * b + 4 * q * room;
    if (lower > upper)
        return -MIQP__INF;
    if (may_fit || !miqp__is_finite(discriminant))
        return upper;
    if (q >= 0 && (discriminant < 0 || miqp__times(2 * q, upper) + b <= 0))
        return -MIQP__INF;
    miqp_real root = miqp__sqrt(miqp__max(discriminant, 0)); /* the slope where it rises to room */
    miqp_real x = b > 0 ? 2 * room / (root + b) : (root - b) / (2 * q);
    x += error * miqp__abs(x);
    return x < lower ? -MIQP__INF : miqp__min(x, upper);
}

/* The greatest value of sign * x_i that its share of a row allows. */
static miqp_real miqp__implied_bound(const miqp__box *box, int i, miqp_real sign, miqp_real room)
{
    const miqp__activity *share = &box->queue.activities[i];
    miqp_real lower = sign > 0 ? box->lower[i] : -box->upper[i];
    miqp_real upper = sign > 0 ? box->upper[i] : -box->lower[i];
    miqp_real least = sign > 0 ? share->least_slope : -share->most_slope;
    miqp_real most = sign > 0 ? share->most_slope : -share->least_slope;
    return miqp__max(miqp__last_root(share->square, least, room, miqp__max(lower, 0), upper),
                     miqp__last_root(share->square, most, room, lower, miqp__min(upper, 0)));
}

/* Books a part of the row, whose least value is given, to a share or to the row's total. */
static void miqp__add_activity(miqp__activity *share, miqp_real least)
{
    if (miqp__is_finite(least))
        share->least += least;
    else
        share->unbounded++;
}

/* Adds value * x_j to the slope of x_i, rounded outwards. */
static void miqp__add_slope(const miqp__box *box, int i, miqp_real value, int j)
{
    miqp__activity *share = &box->queue.activities[i];
    miqp_real least = value * (value > 0 ? box->lower[j] : box->upper[j]);
    miqp_real most = value * (value > 0 ? box->upper[j] : box->lower[j]);
    share->least_slope +=
        least - 2 * MIQP__EPSILON * (miqp__abs(least) + miqp__abs(share->least_slope));
    share->most_slope +=
        most + 2 * MIQP__EPSILON * (miqp__abs(most) + miqp__abs(share->most_slope));
}

/* Shares sign * (row k) out among its variables, and returns the total. */
static miqp__activity miqp__quadratic_activity(const miqp__box *box, int k, miqp_real sign,
                                               miqp_real *size)
{
    const miqp__model *model = box->model;
    const miqp_real *lower = box->lower, *upper = box->upper;
    miqp__row row = miqp__row_of(&model->A, k);
    miqp__activity total = {0, 0, 0, 0, 0}, *shares = box->queue.activities;
    for (int e = 0; e < row.count; e++) {
        miqp__activity share = {0, sign * miqp__entry(row, e), sign * miqp__entry(row, e), 0, 0};
        shares[row.index[e]] = share;
    }
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++) {
        int i = model->terms[t].i, j = model->terms[t].j;
        miqp_real value = sign * model->terms[t].value, least = MIQP__INF;
        if (i == j) {
            shares[i].square = value;
            continue;
        }
        for (int corner = 0; corner < 4; corner++)
            least = miqp__min(value * miqp__times(corner & 1 ? upper[i] : lower[i],
                                                  corner & 2 ? upper[j] : lower[j]),
                              least);
        *size += miqp__is_finite(least) ? miqp__abs(least) : 0;
        miqp__add_activity(&total, least);
        miqp__add_activity(&shares[i], least);
        miqp__add_activity(&shares[j], least);
        miqp__add_slope(box, i, value, j);
        miqp__add_slope(box, j, value, i);
    }
    for (int e = 0; e < row.count; e++) {
        int i = row.index[e];
        miqp_real least =
            miqp__min_parabola(box, i, shares[i].square, sign * miqp__entry(row, e), size);
        miqp__add_activity(&total, least);
        miqp__add_activity(&shares[i], least);
    }
    return total;
}

/* Tightens the box by sign * (quadratic row k) <= side. */
static void miqp__propagate_quadratic(miqp__box *box, int k, miqp_real sign, miqp_real side)
{
    const miqp__model *model = box->model;
    miqp_real size = miqp__abs(side), tolerance = model->row_tolerance[k];
    miqp__activity total = miqp__quadratic_activity(box, k, sign, &size);
    miqp_real room = side - total.least + miqp__row_error(model, k, size);
    box->is_empty |= !total.unbounded && room < -tolerance;
    miqp__row row = miqp__row_of(&model->A, k);
    for (int e = 0; e < row.count && !box->is_empty; e++) {
        int i = row.index[e];
        miqp_real own_room = room + box->queue.activities[i].least;
        if (box->queue.activities[i].unbounded < total.unbounded || box->lower[i] == box->upper[i])
            continue;
        for (int end = -1; end <= 1; end += 2) {
            miqp_real loose = miqp__implied_bound(box, i, MIQP__R(end), own_room + tolerance);
            miqp_real tight = miqp__implied_bound(box, i, MIQP__R(end), own_room);
            miqp__tighten_bound(box, i, MIQP__R(end), tight > -MIQP__INF ? tight : loose, loose);
        }
    }
}

/* A member that cannot be 0 forces all to 0 that are not its neighbours. */
static void miqp__propagate_set(miqp__box *box, const miqp_sos *set)
{
    int first = set->count, last = -1;
    for (int k = 0; k < set->count; k++) {
        int i = set->variables[k];
        if (box->lower[i] > 0 || box->upper[i] < 0 || miqp__hole_at(box->model, i, 0)) {
            first = miqp__imin(first, k);
            last = k;
        }
    }
    box->is_empty |= last - first >= set->type;
    for (int k = 0; last >= 0 && k < set->count && !box->is_empty; k++) {
        int i = set->variables[k];
        if ((k <= last - set->type || k >= first + set->type) && box->lower[i] < box->upper[i]) {
            box->lower[i] = box->upper[i] = 0;
            miqp__queue_rows(box, i);
        }
    }
}

typedef void miqp__tightener(miqp__box *box, int k, miqp_real sign, miqp_real side);

/* Visits the rows of `variable`, or all for -1, and those that their tightenings touch. An engine
 * that takes no quadratic rows passes NULL for their tightener, and so does not link it. */
static int miqp__propagate_rows(miqp__search *s, miqp__box box, int variable,
                                miqp__tightener *quadratic)
{
    const miqp__model *model = box.model;
    memset(box.queue.is_queued, variable < 0, (size_t)model->m);
    if (variable >= 0)
        miqp__queue_rows(&box, variable);
    box.has_changed = 1;
    for (int sweep = 0; sweep < MIQP__SWEEPS && box.has_changed && !box.is_empty; sweep++) {
        box.has_changed = 0;
        for (int k = 0; k < model->m && !box.is_empty; k++) {
            if (!box.queue.is_queued[k])
                continue;
            int terms = model->first_term[k + 1] - model->first_term[k];
            miqp__tightener *tighten = terms && quadratic ? quadratic : miqp__propagate_linear;
            box.queue.is_queued[k] = 0;
            if (model->row_upper[k] < MIQP__INF)
                tighten(&box, k, 1, model->row_upper[k]);
            if (model->row_lower[k] > -MIQP__INF)
                tighten(&box, k, -1, -model->row_lower[k]);
            if (!miqp__charge(s, 8 * (miqp__row_of(&model->A, k).count + 4LL * terms)))
                break;
        }
        for (int k = 0; k < model->sos_count; k++)
            miqp__propagate_set(&box, &model->sos[k]);
        if (!miqp__charge(s, model->m / 4 + model->sos_member_count))
            break;
    }
    return !box.is_empty;
}

/* As miqp__propagate, for a box that has been through it and has since changed in `variable`. */
static int miqp__propagate_from(miqp__search *s, miqp_real *lower, miqp_real *upper, int variable)
{
    return miqp__propagate_rows(s, miqp__box_of(s, lower, upper), variable,
                                miqp__propagate_quadratic);
}

/* Branching on an ordered set may cross a range, or fix a variable at a 0 that it cannot take. */
static int miqp__is_empty_box(const miqp__model *model, const miqp_real *lower,
                              const miqp_real *upper)
{
    for (int i = 0; i < model->n; i++)
        if (lower[i] > upper[i] || (upper[i] == 0 && miqp__hole_at(model, i, 0)))
            return 1;
    return 0;
}

/* Tightens a box, and keeps its bounds values of the domains. Returns 0 only if it proves that the
 * box holds no feasible point; the box is then of no use. */
static inline int miqp__propagate(miqp__search *s, miqp_real *lower, miqp_real *upper)
{
    return !miqp__is_empty_box(s->model, lower, upper) && miqp__propagate_from(s, lower, upper, -1);
}

/* [SECTION engines] -------------------------------------------------------------------------------
 *
 * An engine is a record. To add one, write its block, with these functions and its public entry point,
 * and give it a row in the tables of [SECTION schedule].
 *
 * Its state is a struct and the arrays that the struct points to, all taken from an arena by `layout`.
 * A tree engine's struct starts with a miqp__driver. Its `search` prepares the root and calls
 * miqp__branch_and_bound, which hands the nodes to `visit` one by one.
 */

typedef struct miqp__node miqp__node;

/* What an engine's state is worth to the next solve, if only c, the bounds and the sides change. */
typedef enum {
    MIQP__STARTS_AFRESH,
    MIQP__KEEPS_STATE,
    MIQP__KEEPS_BASIS /* which is worth more than a smaller model from presolve */
} miqp__reuse;

typedef struct {
    miqp_method method;
    size_t state_size;
    miqp__reuse reuse;

    /* Why it cannot take a model of these counts, or NULL. Faults in the numbers end `search`. */
    const char *(*refuses)(const miqp__model *model, const miqp_options *options);
    /* The state is NULL while the arena only counts. */
    void (*layout)(void *state, const miqp__model *model, const miqp_options *options,
                   miqp__arena *arena);
    void (*search)(void *state, miqp__search *s);
    void (*root_bound)(void *state, miqp__search *s); /* for options.relaxation */

    /* Tree engines alone. `join` readies a further thread's state, given the first one's. */
    void (*visit)(void *state, const miqp__node *node);
    void (*join)(void *state, const void *first);
} miqp__engine;

static inline const char *miqp__refuses_nothing(const miqp__model *model,
                                                const miqp_options *options)
{
    (void)model;
    (void)options;
    return NULL;
}

#ifdef MIQP_THREADS
#define MIQP__FOR_THREADS(join) (join)
#else
#define MIQP__FOR_THREADS(join) NULL /* so that it is not linked */
#endif

#define MIQP__LEFT_OUT(macro) "this was left out by " #macro

/* The record of an engine that only computes a relaxation. */
#define MIQP__BOUND_ENGINE(method, type, layout, root_bound)                                       \
    {                                                                                              \
        method, sizeof(type), MIQP__STARTS_AFRESH, miqp__refuses_nothing, layout, NULL,            \
            root_bound, NULL, NULL                                                                 \
    }

/* The record of an engine that a switch has left out. */
#define MIQP__ABSENT_ENGINE(name, method, macro)                                                   \
    static const char *name##_refuses(const miqp__model *model, const miqp_options *options)       \
    {                                                                                              \
        (void)model;                                                                               \
        (void)options;                                                                             \
        return MIQP__LEFT_OUT(macro);                                                              \
    }                                                                                              \
    static const miqp__engine name = {                                                             \
        method, 0, MIQP__STARTS_AFRESH, name##_refuses, NULL, NULL, NULL, NULL, NULL}

/* [SECTION tree] ----------------------------------------------------------------------------------
 *
 * A node is one decision, lower <= x_i <= upper, and a link to the decision before it; its box is the
 * root's, cut down by its whole chain. So a node takes constant memory, and lives as long as anything
 * hangs below it.
 *
 * The open nodes stand in a stack and a heap. A dive takes the last child from the stack, as its warm
 * start is at hand. When the dive ends, the stack goes into the heap, which gives the node of least
 * bound; but while nodes or warm starts run short the search stays depth first, which needs room for
 * one path only.
 */

struct miqp__node {
    miqp_real lower, upper;
    miqp_real bound;              /* proven for the node's box */
    miqp_real estimate, distance; /* the parent's relaxed value; how far the branching moved x_i */
    int variable;                 /* -1 at the root */
    int parent;                   /* or the next free node */
    int users;                    /* nodes just below, and 1 while open or current */
    int warm;                     /* the slot of its warm start, or -1 */
};

typedef struct {
    miqp__node *nodes;
    int capacity, live, never_used, first_free;
    int *open; /* the heap grows from the front, and the stack from the back */
    int heap_count, stack_count;
    int *warm_users; /* open nodes that want each slot */
    int warm_capacity, warm_live;
} miqp__tree;

static void miqp__tree_layout(miqp__tree *tree, miqp__arena *arena, int nodes, int warm_slots)
{
    tree->capacity = nodes;
    tree->warm_capacity = warm_slots;
    tree->nodes = MIQP__TAKE(arena, miqp__node, nodes, 1);
    tree->open = miqp__take_ints(arena, nodes);
    tree->warm_users = miqp__take_ints(arena, warm_slots);
}

static inline int *miqp__tree_top(const miqp__tree *tree)
{
    return &tree->open[tree->capacity - tree->stack_count];
}

static inline int miqp__open_count(const miqp__tree *tree)
{
    return tree->heap_count + tree->stack_count;
}

/* Open node number k, of miqp__open_count: the heap's first, and then the stack's from the top. */
static inline int miqp__open_node(const miqp__tree *tree, int k)
{
    return k < tree->heap_count ? tree->open[k] : miqp__tree_top(tree)[k - tree->heap_count];
}

static void miqp__tree_clear(miqp__tree *tree)
{
    tree->live = tree->never_used = tree->heap_count = tree->stack_count = tree->warm_live = 0;
    tree->first_free = -1;
    for (int slot = 0; slot < tree->warm_capacity; slot++)
        tree->warm_users[slot] = 0;
}

/* The caller has checked that there is room, and is the new node's first user. */
static int miqp__tree_add(miqp__tree *tree, int parent, int i, miqp_real lower, miqp_real upper)
{
    int at = tree->first_free;
    if (at >= 0)
        tree->first_free = tree->nodes[at].parent;
    else
        at = tree->never_used++;
    miqp__node node = {lower, upper, -MIQP__INF, 0, 0, i, parent, 1, -1};
    tree->nodes[at] = node;
    tree->live++;
    if (parent >= 0)
        tree->nodes[parent].users++;
    return at;
}

static void miqp__tree_release(miqp__tree *tree, int at)
{
    while (at >= 0 && --tree->nodes[at].users == 0) {
        int parent = tree->nodes[at].parent;
        tree->nodes[at].parent = tree->first_free;
        tree->first_free = at;
        tree->live--;
        at = parent;
    }
}

/* Opens a node, with the warm start in the given slot or -1. */
static void miqp__tree_push(miqp__tree *tree, int at, int slot)
{
    tree->nodes[at].warm = slot;
    if (slot >= 0 && tree->warm_users[slot]++ == 0)
        tree->warm_live++;
    tree->stack_count++;
    *miqp__tree_top(tree) = at;
}

/* Puts a node into the heap, whose place `at` is vacant. */
static void miqp__heap_place(miqp__tree *tree, int at, int node)
{
    const miqp__node *nodes = tree->nodes;
    int *heap = tree->open;
    for (int child; (child = 2 * at + 1) < tree->heap_count; at = child) {
        child +=
            child + 1 < tree->heap_count && nodes[heap[child + 1]].bound < nodes[heap[child]].bound;
        heap[at] = heap[child];
    }
    for (; at > 0 && nodes[heap[(at - 1) / 2]].bound > nodes[node].bound; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = node;
}

/* Takes the next node out of the open ones. Its warm start lasts until another is saved. */
static int miqp__tree_pop(miqp__tree *tree, int is_diving)
{
    int is_roomy = 2 * tree->live < tree->capacity && 2 * tree->warm_live <= tree->warm_capacity;
    while (is_roomy && !is_diving && tree->stack_count > 0) {
        int node = *miqp__tree_top(tree);
        tree->stack_count--;
        miqp__heap_place(tree, tree->heap_count++, node);
    }

    int node = tree->stack_count > 0 ? *miqp__tree_top(tree) : tree->open[0];
    if (tree->stack_count > 0)
        tree->stack_count--;
    else if (--tree->heap_count > 0)
        miqp__heap_place(tree, 0, tree->open[tree->heap_count]);
    int slot = tree->nodes[node].warm;
    if (slot >= 0 && --tree->warm_users[slot] == 0)
        tree->warm_live--;
    return node;
}

static miqp_real miqp__tree_bound(const miqp__tree *tree)
{
    miqp_real bound = tree->heap_count > 0 ? tree->nodes[tree->open[0]].bound : MIQP__INF;
    for (int k = 0; k < tree->stack_count; k++)
        bound = miqp__min(tree->nodes[miqp__tree_top(tree)[k]].bound, bound);
    return bound;
}

/* Cuts a box of `count` ranges down by a node's chain. Returns the bound that holds on that box: the
 * node's own, unless some decision concerns a later range. */
static miqp_real miqp__tree_box(const miqp__tree *tree, int at, int count, miqp_real *lower,
                                miqp_real *upper)
{
    miqp_real bound = tree->nodes[at].bound;
    for (; tree->nodes[at].parent >= 0; at = tree->nodes[at].parent) {
        const miqp__node *node = &tree->nodes[at];
        if (node->variable >= count) {
            bound = node->bound; /* which it has from its parent */
            continue;
        }
        lower[node->variable] = miqp__max(node->lower, lower[node->variable]);
        upper[node->variable] = miqp__min(node->upper, upper[node->variable]);
    }
    return bound;
}

/* [SECTION driver] --------------------------------------------------------------------------------
 *
 * The driver owns the tree, and keeps the search's bounds true. It hands an engine one node at a time,
 * with its box. The engine may
 *
 *     miqp__raise_bound        report what it has proven for the box
 *     miqp__tighten            cut a part off the box, for a reason
 *
 * and then ends the visit with one of
 *
 *     miqp__prune              drop the box, for a reason
 *     miqp__branch             open parts that cover the box; see [SECTION branching]
 *     miqp__revisit            open the box once more
 *
 * If it decides nothing, the node keeps its bound: it stays open if a limit has come, and else it is
 * pruned by that bound, even if the gap then cannot close. So only a false reason can lose a point.
 */

/* Why a region need not be searched. */
typedef enum {
    MIQP__BY_INFEASIBILITY, /* it holds no feasible point */
    MIQP__BY_BOUND,         /* the node's bound stands for it from now on */
    MIQP__BY_CUTOFF,        /* it is proven to hold no point below the cutoff */
    MIQP__BY_DOMINANCE,     /* for each of its points, another that is kept is as good */
    MIQP__BY_ENUMERATION    /* its best point has been tried */
} miqp__reason;

typedef struct {
    miqp_real gain[2], count[2]; /* per unit of distance, downwards and upwards */
} miqp__pseudo_cost;

typedef struct {
    miqp__search *s;
    const miqp__engine *engine;
    struct miqp__team *team; /* the threads, if there may be several; the first driver has them */
    miqp__tree tree;
    const miqp_real *root_lower, *root_upper;
    char *warm_starts; /* one for each of the tree's slots; they hold no pointers */
    size_t warm_bytes;
    miqp__pseudo_cost *pseudo_costs; /* of each variable, and then of all together */
    int has_overflowed;              /* a node was discarded for want of room */

    /* The node being visited. After the n variables, its box has the engine's own ranges. */
    int range_count;
    miqp_real *lower, *upper;
    miqp_real bound, estimate; /* proven; its relaxation's value */
    int current, tip;          /* the node, and the last decision that its children hang from */
    int warm;                  /* the slot that its children get, or -1 */
    int is_undecided, is_diving;
} miqp__driver;

/* What an engine asks of its driver. Its first two wishes give way to the options. */
typedef struct {
    int nodes, warm_slots;
    size_t warm_bytes;
    int extra_ranges, least_nodes;
} miqp__tree_size;

static void miqp__driver_layout(miqp__driver *d, const miqp__model *model,
                                const miqp_options *options, miqp__arena *arena,
                                miqp__tree_size size)
{
    int slots = options->warm_store && size.warm_bytes ? options->warm_store : size.warm_slots;
    int nodes = options->node_store ? options->node_store : size.nodes;
    miqp__tree_layout(&d->tree, arena, miqp__imax(nodes, size.least_nodes), slots);
    d->warm_bytes = size.warm_bytes;
    d->warm_starts = MIQP__TAKE(arena, char, slots, size.warm_bytes);
    d->range_count = model->n + size.extra_ranges;
    d->lower = miqp__take_reals(arena, d->range_count, 1);
    d->upper = miqp__take_reals(arena, d->range_count, 1);
    d->pseudo_costs = MIQP__TAKE(arena, miqp__pseudo_cost, model->n + 1, 1);
    if (d->pseudo_costs)
        memset(d->pseudo_costs, 0, (size_t)(model->n + 1) * sizeof *d->pseudo_costs);
}

/* Starts a tree whose root is the given box, with the search's open bound. */
static void miqp__plant(miqp__driver *d, const miqp_real *lower, const miqp_real *upper, int slot)
{
    miqp__tree_clear(&d->tree);
    miqp__tree_push(&d->tree, miqp__tree_add(&d->tree, -1, -1, 0, 0), slot);
    d->tree.nodes[0].bound = d->s->open_bound;
    d->root_lower = lower;
    d->root_upper = upper;
    d->has_overflowed = d->is_undecided = 0;
}

/* Sets the driver's box to the root's. */
static void miqp__enter_root_box(miqp__driver *d)
{
    int n = d->s->model->n;
    miqp__copy(d->lower, d->root_lower, n);
    miqp__copy(d->upper, d->root_upper, n);
    miqp__fill(d->lower + n, -MIQP__INF, d->range_count - n);
    miqp__fill(d->upper + n, MIQP__INF, d->range_count - n);
}

static inline void miqp__raise_bound(miqp__driver *d, miqp_real bound)
{
    d->bound = miqp__max(bound, d->bound);
}

/* Whether the node may be pruned by its bound. */
static inline int miqp__is_cut_off(const miqp__driver *d)
{
    return d->bound >= d->s->cutoff;
}

/* Records in the search what it costs to leave a part of the node out. */
static void miqp__leave_out(miqp__driver *d, miqp__reason reason)
{
    MIQP_ASSERT(reason != MIQP__BY_DOMINANCE || d->s->pool_size == 1);
    if (reason == MIQP__BY_BOUND)
        miqp__discard(d->s, d->bound);
    if (reason == MIQP__BY_CUTOFF)
        miqp__discard(d->s, miqp__max(d->bound, d->s->cutoff));
}

static void miqp__prune(miqp__driver *d, miqp__reason reason)
{
    miqp__leave_out(d, reason);
    d->is_undecided = 0;
}

/* Cuts range i down to [lower, upper], which may leave it empty. Returns whether it has changed. */
static inline int miqp__tighten(miqp__driver *d, miqp__reason reason, int i, miqp_real lower,
                                miqp_real upper)
{
    if (!(lower > d->lower[i] || upper < d->upper[i]))
        return 0;
    miqp__leave_out(d, reason);
    d->lower[i] = miqp__max(lower, d->lower[i]);
    d->upper[i] = miqp__min(upper, d->upper[i]);
    return 1;
}

/* Tightens the box by infeasibility, as miqp__propagate_rows does. If that empties it, prunes the
 * node and returns 0. */
static int miqp__propagate_node(miqp__driver *d, int variable, miqp__tightener *quadratic)
{
    if (!miqp__is_empty_box(d->s->model, d->lower, d->upper) &&
        miqp__propagate_rows(d->s, miqp__box_of(d->s, d->lower, d->upper), variable, quadratic))
        return 1;
    miqp__prune(d, MIQP__BY_INFEASIBILITY);
    return 0;
}

/* Hangs one more decision between the node and its children to come. There must be room. */
static void miqp__extend_chain(miqp__driver *d, int i, miqp_real lower, miqp_real upper)
{
    int above = d->tip;
    d->tip = miqp__tree_add(&d->tree, above, i, lower, upper);
    miqp__tree_release(&d->tree, above);
}

/* Lets the children to come inherit range i as it has been tightened. That only saves work, so it
 * is skipped when nodes run short. Returns whether it was done. */
static inline int miqp__bequeath_range(miqp__driver *d, int i)
{
    if (4 * d->tree.live >= 3 * d->tree.capacity)
        return 0;
    miqp__extend_chain(d, i, d->lower[i], d->upper[i]);
    return 1;
}

/* The node's warm start, or NULL. */
static inline void *miqp__warm_start(const miqp__driver *d, const miqp__node *node)
{
    return node->warm < 0 ? NULL : d->warm_starts + (size_t)node->warm * d->warm_bytes;
}

/* Room for the warm start of the children to come, or NULL. It may be where the node's own was. */
static inline void *miqp__new_warm_start(miqp__driver *d)
{
    for (int slot = 0; slot < d->tree.warm_capacity; slot++)
        if (d->tree.warm_users[slot] == 0) {
            d->warm = slot;
            return d->warm_starts + (size_t)slot * d->warm_bytes;
        }
    return NULL;
}

/* Opens the part of the box where lower <= x_i <= upper; the last one opened is visited first.
 * Returns it, or NULL if there is no room and it has been discarded with the node's bound. */
static miqp__node *miqp__open_part(miqp__driver *d, int i, miqp_real lower, miqp_real upper)
{
    d->is_undecided = 0;
    if (d->tree.live == d->tree.capacity) {
        d->has_overflowed = 1;
        miqp__leave_out(d, MIQP__BY_BOUND);
        return NULL;
    }
    int at = miqp__tree_add(&d->tree, d->tip, i, lower, upper);
    d->tree.nodes[at].bound = d->bound;
    miqp__tree_push(&d->tree, at, d->warm);
    d->is_diving = 1;
    return &d->tree.nodes[at];
}

/* Opens the box once more, with the ranges that it has bequeathed. */
static inline void miqp__revisit(miqp__driver *d)
{
    miqp__open_part(d, 0, -MIQP__INF, MIQP__INF);
}

/* Makes the next open node the current one, and returns it; NULL when none is left that matters. */
static const miqp__node *miqp__select_node(miqp__driver *d)
{
    miqp__search *s = d->s;
    miqp__tree *tree = &d->tree;
    for (;;) {
        s->open_bound = miqp__tree_bound(tree);
        if (s->open_bound >= s->cutoff) {
            if (d->has_overflowed && s->pruned_bound < s->cutoff)
                miqp__stop(s, MIQP_MEMORY_LIMIT, "one path outgrew the node store");
            return NULL;
        }
        if (!miqp__charge(s, s->model->n + tree->stack_count))
            return NULL;

        d->current = d->tip = miqp__tree_pop(tree, d->is_diving);
        d->is_diving = 0;
        d->warm = -1;
        d->bound = tree->nodes[d->current].bound;
        if (!miqp__is_cut_off(d))
            break;
        miqp__prune(d, MIQP__BY_BOUND);
        miqp__tree_release(tree, d->tip);
    }
    miqp__enter_root_box(d);
    miqp__tree_box(tree, d->current, d->range_count, d->lower, d->upper);
    d->is_undecided = 1;
    return &tree->nodes[d->current];
}

/* Has the engine visit the current node, if the node limit allows. */
static void miqp__visit_node(miqp__driver *d, const miqp__node *node, int is_allowed)
{
    if (is_allowed)
        d->engine->visit(d, node);
    if (d->is_undecided && miqp__stopped(d->s) && !miqp__is_cut_off(d)) {
        d->tree.nodes[d->current].bound = d->bound;
        d->tree.nodes[d->current].users++;
        miqp__tree_push(&d->tree, d->current, -1);
        d->is_undecided = 0;
    } else if (d->is_undecided) {
        miqp__prune(d, MIQP__BY_BOUND);
    }
    miqp__tree_release(&d->tree, d->tip);
}

/* [SECTION branching] -----------------------------------------------------------------------------
 *
 * The ways to cover a box by parts: at a point of one range, around one integer, or along an ordered
 * set.
 *
 * A variable's pseudo-cost is the mean rise of the relaxation's value for each unit that a branching
 * has moved it, downwards and upwards (Benichou and others, "Experiments in mixed-integer linear
 * programming"). The driver learns them from the values that an engine reports.
 */

/* Opens x_i <= left and x_i >= right, between which the variable has no value that matters. The side
 * nearer to the relaxed value x is visited first. */
static void miqp__branch(miqp__driver *d, int i, miqp_real left, miqp_real right, miqp_real x)
{
    int prefers_up = x - left > right - x;
    d->is_undecided = 0;
    for (int turn = 0; turn < 2; turn++) {
        int is_up = turn == prefers_up;
        miqp_real lower = is_up ? miqp__max(right, d->lower[i]) : d->lower[i];
        miqp_real upper = is_up ? d->upper[i] : miqp__min(left, d->upper[i]);
        miqp__node *child = lower <= upper ? miqp__open_part(d, i, lower, upper) : NULL;
        if (child) {
            child->estimate = d->estimate;
            child->distance = (is_up ? right : left) - x;
        }
    }
}

/* Opens x_i = x for an integer variable, and what lies on either side. */
static inline void miqp__branch_around(miqp__driver *d, int i, miqp_real x)
{
    if (x > d->lower[i])
        miqp__open_part(d, i, d->lower[i], miqp__value_below(d->s->model, i, x - 1));
    if (x < d->upper[i])
        miqp__open_part(d, i, miqp__value_above(d->s->model, i, x + 1), d->upper[i]);
    miqp__open_part(d, i, x, x);
}

/* Opens the part of the box in which the members `from` to `to` - 1 of the set are 0. */
static void miqp__open_zeros(miqp__driver *d, const miqp_sos *set, int from, int to)
{
    int stem = d->tip;
    d->tree.nodes[stem].users++;
    for (int k = from; k < to - 1 && d->tree.live < d->tree.capacity; k++)
        miqp__extend_chain(d, set->variables[k], 0, 0);
    miqp__open_part(d, set->variables[to - 1], 0, 0);
    miqp__tree_release(&d->tree, d->tip);
    d->tip = stem;
}

/* How much of x lies outside the best neighbours that the set allows; -1 if it holds. */
static miqp_real miqp__sos_excess(const miqp_sos *set, const miqp_real *x)
{
    miqp_real mass = 0, best = 0, before = 0;
    for (int at = 0; at < set->count; at++) {
        miqp_real size = miqp__abs(x[set->variables[at]]);
        mass += size;
        best = miqp__max(size + (set->type == 2 ? before : 0), best);
        before = size;
    }
    return miqp__sos_holds(set, x) ? -1 : miqp__max(mass - best, 0);
}

/* Branches on the ordered set that x breaks most. Returns 0 if it breaks none. */
static int miqp__branch_on_set(miqp__driver *d, const miqp_real *x)
{
    const miqp__model *model = d->s->model;
    const miqp_sos *set = NULL;
    miqp_real worst = -1;
    for (int k = 0; k < model->sos_count; k++) {
        miqp_real excess = miqp__sos_excess(&model->sos[k], x);
        set = excess > worst ? &model->sos[k] : set;
        worst = miqp__max(excess, worst);
    }
    if (!set)
        return 0;

    /* The centre of mass of x along the set, kept between its outermost nonzeros. */
    int first = set->count, last = -1;
    miqp_real mass = 0, moment = 0;
    for (int at = 0; at < set->count; at++) {
        miqp_real size = miqp__abs(x[set->variables[at]]);
        first = size > 0 ? miqp__imin(first, at) : first;
        last = size > 0 ? at : last;
        mass += size;
        moment += size * MIQP__R(at);
    }
    int centre = (int)miqp__clamp(moment / mass + MIQP__R(set->type - 1) / 2,
                                  MIQP__R(first + set->type - 1), MIQP__R(last - 1));

    /* Either all after the centre are 0, or all before it, and in type 1 the centre too. */
    int leans_right = moment / mass > MIQP__R(centre) + MIQP__R(2 - set->type) / 2;
    for (int turn = 0; turn < 2; turn++)
        if (turn == leans_right)
            miqp__open_zeros(d, set, 0, centre + 2 - set->type);
        else
            miqp__open_zeros(d, set, centre + 1, set->count);
    return 1;
}

/* Learns that moving x_i by `distance` raised the relaxation's value by `rise`. */
static void miqp__learn_pseudo_cost(miqp__driver *d, int i, miqp_real distance, miqp_real rise)
{
    int is_up = distance > 0;
    miqp_real gain = miqp__max(rise, 0) / miqp__abs(distance);
    for (int k = 0; k < 2 && miqp__is_finite(gain); k++) {
        miqp__pseudo_cost *cost = &d->pseudo_costs[k ? d->s->model->n : i];
        cost->gain[is_up] += gain;
        cost->count[is_up] += 1;
    }
}

/* Tells the driver the value of the node's relaxation, which need not be proven. */
static inline void miqp__report_estimate(miqp__driver *d, const miqp__node *node, miqp_real value)
{
    d->estimate = value;
    if (node->distance != 0 && node->variable < d->s->model->n)
        miqp__learn_pseudo_cost(d, node->variable, node->distance, value - node->estimate);
}

/* The pseudo-cost of variable i, or while nothing is known of it, that of all together. */
static miqp_real miqp__expected_gain(const miqp__driver *d, int i, int is_up)
{
    const miqp__pseudo_cost *own = &d->pseudo_costs[i], *all = &d->pseudo_costs[d->s->model->n];
    const miqp__pseudo_cost *known = own->count[is_up] > 0 ? own : all;
    return known->count[is_up] > 0 ? known->gain[is_up] / known->count[is_up] : 1;
}

/* The product rule: a branching is good if both children rise. */
static inline miqp_real miqp__branching_score(const miqp__driver *d, miqp_real down_rise,
                                              miqp_real up_rise)
{
    miqp_real least = MIQP__TOLERANCE * miqp__expected_gain(d, d->s->model->n, 1) + MIQP__EPSILON;
    return (down_rise + least) * (up_rise + least);
}

/* [SECTION threads] -------------------------------------------------------------------------------
 *
 * Under MIQP_THREADS, a team of workers shares one search. Each has an engine's state, a tree and a
 * child search of its own, and visits nodes without a lock. About once a millisecond, through its
 * progress callback, it takes the lock and trades points, bounds and limits with the real search. If
 * another worker is idle then, it gives away the open node nearest to its root, with the warm start;
 * that box becomes the root of the other's tree.
 */

#ifdef MIQP_THREADS

typedef struct {
    struct miqp__team *team;
    miqp__driver *driver;
    miqp__search search;
    miqp_options options;
    miqp_real *root_lower, *root_upper; /* of a tree that it was given */
    miqp_real bound;                    /* on all that it has left */
    long long nodes_seen, work_seen;    /* what the real search has been told of */
    int is_idle, is_started;
    pthread_t thread;
} miqp__worker;

typedef struct miqp__team {
    miqp__search *s; /* the real search */
    miqp__worker *workers;
    int size, busy_count;
    int has_worked; /* in this solve, so that open nodes may lie in any worker's tree */
    pthread_mutex_t lock;
    pthread_cond_t has_news;
} miqp__team;

/* Lays out a team for the driver, which is NULL while counting. */
static void miqp__team_layout(miqp__driver *first, const miqp__engine *engine,
                              const miqp__model *model, const miqp_options *options,
                              miqp__arena *arena)
{
    miqp__team *team = MIQP__TAKE(arena, miqp__team, 1, 1);
    miqp__worker *workers = MIQP__TAKE(arena, miqp__worker, options->threads, 1);
    for (int k = 0; k < options->threads && arena->used < SIZE_MAX; k++) {
        miqp__worker stand_in,
            *w = MIQP__STATE(miqp__worker, workers ? workers + k : NULL, stand_in);
        w->team = team;
        w->driver = k ? (miqp__driver *)miqp__take(arena, 1, 1, engine->state_size) : first;
        if (k > 0)
            engine->layout(w->driver, model, options, arena);
        miqp__pool_layout(&w->search, model->n, options->best_count, arena);
        miqp__row_queue_layout(&w->search.queue, model, arena);
        w->root_lower = miqp__take_reals(arena, model->n, 1);
        w->root_upper = miqp__take_reals(arena, model->n, 1);
    }
    if (first && team) {
        first->team = team;
        team->workers = workers;
        team->size = options->threads;
    }
}

/* Moves an open node from one worker to an idle one: the heap's best, or else the stack's oldest. */
static void miqp__donate(miqp__worker *from, miqp__worker *to)
{
    miqp__driver *d = from->driver;
    miqp__tree *tree = &d->tree;
    int n = d->s->model->n, stack_count = tree->stack_count;
    int *stack = miqp__tree_top(tree);
    if (tree->heap_count == 0) { /* the oldest leaves the stack, and is the heap */
        tree->open[tree->heap_count++] = stack[--stack_count];
        memmove(stack + 1, stack, (size_t)stack_count * sizeof *stack);
    }
    tree->stack_count = 0; /* so that the heap is popped */
    int at = miqp__tree_pop(tree, 0);
    tree->stack_count = stack_count;

    const void *warm = miqp__warm_start(d, &tree->nodes[at]);
    if (warm)
        memcpy(to->driver->warm_starts, warm, d->warm_bytes);
    miqp__copy(to->root_lower, d->root_lower, n);
    miqp__copy(to->root_upper, d->root_upper, n);
    to->bound = to->search.open_bound = miqp__tree_box(tree, at, n, to->root_lower, to->root_upper);
    miqp__plant(to->driver, to->root_lower, to->root_upper, warm ? 0 : -1);
    miqp__tree_release(tree, at);

    to->is_idle = 0;
    to->team->busy_count++;
    pthread_cond_broadcast(&to->team->has_news);
}

/* Trades with the real search. The caller holds the lock. */
static void miqp__synchronise(miqp__worker *w)
{
    miqp__team *team = w->team;
    miqp__search *real = team->s, *own = &w->search;
    int n = real->model->n;

    /* What the worker has found and proven. */
    for (int k = 0; k < own->result.found; k++)
        if (own->values[k] < real->incumbent)
            miqp__store_point(real, own->points + k * n, own->values[k]);
    miqp__discard(real, own->pruned_bound);
    real->open_bound = w->bound = own->open_bound;
    for (int k = 0; k < team->size; k++)
        real->open_bound = miqp__min(team->workers[k].bound, real->open_bound);

    /* What it has spent, and whether either has ended. */
    real->result.nodes += own->result.nodes - w->nodes_seen;
    miqp__take_ending(real, &own->result);
    miqp__charge(real, own->result.work - w->work_seen);
    miqp__take_ending(own, &real->result);
    w->work_seen = own->result.work;
    w->nodes_seen = own->result.nodes = real->result.nodes;

    /* What the others have found. */
    miqp__copy(own->points, real->points, real->result.found * n);
    miqp__copy(own->values, real->values, real->result.found);
    miqp__take_points(own, real);
}

/* A worker's progress callback. It keeps a node for itself, unless it is busy with one. */
static int miqp__keep_in_touch(const miqp_result *so_far, void *worker)
{
    miqp__worker *w = (miqp__worker *)worker;
    miqp__team *team = w->team;
    (void)so_far;
    pthread_mutex_lock(&team->lock);
    miqp__synchronise(w);
    for (int k = 0; k < team->size && !miqp__stopped(team->s); k++)
        if (team->workers[k].is_idle &&
            miqp__open_count(&w->driver->tree) > !w->driver->is_undecided)
            miqp__donate(w, &team->workers[k]);
    pthread_mutex_unlock(&team->lock);
    return 0;
}

/* As miqp__count_node. A node limit is kept exactly, by counting in the real search. */
static int miqp__count_shared_node(miqp__worker *w)
{
    if (!w->team->s->options->node_limit)
        return miqp__count_node(&w->search);
    pthread_mutex_lock(&w->team->lock);
    int is_allowed = miqp__count_node(w->team->s);
    miqp__synchronise(w);
    pthread_mutex_unlock(&w->team->lock);
    return is_allowed;
}

/* A worker's life: wait for a tree, search it, and so on until nobody is busy. */
static void *miqp__work(void *worker)
{
    miqp__worker *w = (miqp__worker *)worker;
    miqp__team *team = w->team;
    pthread_mutex_lock(&team->lock);
    while (team->busy_count > 0) {
        if (w->is_idle) {
            pthread_cond_wait(&team->has_news, &team->lock);
            continue;
        }
        miqp__synchronise(w);
        pthread_mutex_unlock(&team->lock);
        for (const miqp__node *node; (node = miqp__select_node(w->driver));)
            miqp__visit_node(w->driver, node, miqp__count_shared_node(w));

        pthread_mutex_lock(&team->lock);
        if (!miqp__stopped(&w->search)) { /* what is left in the tree is cut off */
            miqp__discard(&w->search, w->search.open_bound);
            w->search.open_bound = MIQP__INF;
        }
        miqp__synchronise(w);
        w->is_idle = 1;
        team->busy_count--;
    }
    pthread_cond_broadcast(&team->has_news);
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

/* Gives a worker a child search with a pool of its own, and leaves the limits to the real one. */
static void miqp__enlist(miqp__worker *w, miqp__search *s)
{
    miqp__search own = w->search;
    miqp__open_child(&w->search, s, s->model, MIQP__UNLIMITED);
    w->options = *s->options;
    w->options.time_limit = 0;
    w->options.node_limit = 0;
    w->options.log = NULL;
    w->options.progress = NULL;
    w->options.user = w;
    w->search.options = &w->options;
    w->search.work_limit = MIQP__UNLIMITED;
    w->search.points = own.points;
    w->search.values = own.values;
    w->search.queue = own.queue;
    w->search.result.found = 0;
    w->search.random = miqp__random(&s->random);
    w->work_seen = s->result.work;
    w->nodes_seen = s->result.nodes;
    w->driver->s = &w->search;
    w->is_idle = w->is_started = 0;
}

/* Finishes the first driver's search on all threads, of which the caller is one. */
static void miqp__run_team(miqp__driver *first)
{
    miqp__search *s = first->s;
    miqp__team *team = first->team;
    miqp__worker *workers = team->workers;
    team->s = s;
    team->busy_count = team->has_worked = 1;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->has_news, NULL);

    for (miqp__worker *w = workers; w < workers + team->size; w++) {
        miqp__enlist(w, s);
        if (w > workers) {
            w->driver->engine = first->engine;
            w->search.open_bound = MIQP__INF;
            miqp__tree_clear(&w->driver->tree);
            memcpy(w->driver->pseudo_costs, first->pseudo_costs,
                   (size_t)(s->model->n + 1) * sizeof *first->pseudo_costs);
            first->engine->join(w->driver, first);
        }
        w->bound = w->search.open_bound;
        w->options.progress = miqp__keep_in_touch;
    }

    pthread_mutex_lock(&team->lock);
    for (miqp__worker *w = workers + 1; w < workers + team->size;
         w++) /* one that fails gets nothing */
        w->is_idle = w->is_started = pthread_create(&w->thread, NULL, miqp__work, w) == 0;
    pthread_mutex_unlock(&team->lock);
    miqp__work(workers);
    for (miqp__worker *w = workers + 1; w < workers + team->size; w++)
        if (w->is_started)
            pthread_join(w->thread, NULL);

    pthread_cond_destroy(&team->has_news);
    pthread_mutex_destroy(&team->lock);
    first->s = s;
}

#endif

/* [SECTION branch and bound] ----------------------------------------------------------------------
 *
 * The loop of every tree engine.
 */

/* To be called first in a tree engine's search: from here on, the open nodes cover the model. */
static void miqp__open_tree(miqp__driver *d, miqp__search *s)
{
    d->s = s;
    miqp__plant(d, s->model->lower, s->model->upper, -1);
    miqp__enter_root_box(d);
    memset(&d->pseudo_costs[s->model->n], 0,
           sizeof *d->pseudo_costs); /* the variables' carry over */
#ifdef MIQP_THREADS
    if (d->team)
        d->team->has_worked = 0;
#endif
}

static void miqp__branch_and_bound(miqp__driver *d)
{
    miqp__search *s = d->s;
    d->tree.nodes[0].bound = s->open_bound;
#ifdef MIQP_THREADS
    long long team_starts = s->result.work + MIQP__WORK_PER_PROGRESS; /* short solves go without */
#endif
    for (const miqp__node *node; (node = miqp__select_node(d));) {
        miqp__visit_node(d, node, miqp__count_node(s));
#ifdef MIQP_THREADS
        if (d->team && s->result.work > team_starts && miqp__open_count(&d->tree) > 1) {
            miqp__run_team(d);
            return;
        }
#endif
    }
}

/* [SECTION workspace] -----------------------------------------------------------------------------
 *
 * The memory in which engines take turns. It knows whose state it holds, so an engine that solves warm
 * finds its factors again, and any other gets a new layout.
 */

typedef struct {
    miqp__arena arena;
    const miqp__engine *owner; /* or NULL */
    void *state;
} miqp__workspace;

/* A workspace takes all that is left of the arena, so it comes last in a layout. */
static void miqp__workspace_layout(miqp__workspace *w, const miqp__arena *arena)
{
    w->arena = *arena;
    w->owner = NULL;
}

/* The workspace's memory, for scratch: its owner's state is lost. */
static inline miqp__arena miqp__borrow(miqp__workspace *w)
{
    w->owner = NULL;
    return w->arena;
}

/* Returns the state; NULL while counting. */
static void *miqp__lay_out(const miqp__engine *engine, const miqp__model *model,
                           const miqp_options *options, miqp__arena *arena)
{
    void *state = miqp__take(arena, 1, 1, engine->state_size);
    engine->layout(state, model, options, arena);
    if (state && engine->visit)
        ((miqp__driver *)state)->engine = engine;
#ifdef MIQP_THREADS
    if (engine->join && options->threads > 1 && !options->relaxation)
        miqp__team_layout((miqp__driver *)state, engine, model, options, arena);
#endif
    return state;
}

/* While counting: makes the workspace that starts here large enough for the engine. */
static void miqp__reserve(const miqp__engine *engine, const miqp__model *model,
                          const miqp_options *options, miqp__arena *arena)
{
    size_t start = arena->used;
    if (!arena->base && engine->layout)
        miqp__lay_out(engine, model, options, arena);
    arena->used = start;
}

/* The engine's state: as it left it if that still holds, and else new. NULL if it does not fit. */
static void *miqp__claim(miqp__workspace *w, const miqp__engine *engine, const miqp__search *s)
{
    if (w->owner == engine && engine->reuse != MIQP__STARTS_AFRESH)
        return w->state;
    miqp__arena arena = {NULL, 0, w->arena.used, 0};
    miqp__reserve(engine, s->model, s->options, &arena);
    if (arena.peak > w->arena.size)
        return NULL;
    arena = w->arena;
    w->owner = engine;
    return w->state = miqp__lay_out(engine, s->model, s->options, &arena);
}

/* Has the engine search, or compute the relaxation that the options ask for. */
static void miqp__run(miqp__workspace *w, const miqp__engine *engine, miqp__search *s)
{
    const char *refusal = engine->refuses(s->model, s->options);
    void *state = refusal ? NULL : miqp__claim(w, engine, s);
    if (!state) {
        miqp__stop(s, MIQP_UNSUPPORTED,
                   refusal ? refusal : "no memory was reserved for the engine");
        return;
    }
    s->result.method = engine->method;
    (s->options->relaxation ? engine->root_bound : engine->search)(state, s);
}

/* [SECTION solver] ------------------------------------------------------------------------------
 *
 * One solve: load the model, run the engine, check its points on the caller's own data, and read the
 * status off the bounds.
 */

struct miqp_solver {
    miqp_problem problem;
    miqp_options options;
    const miqp__engine *engine;
    miqp__model model;
    miqp__intervals intervals;
    miqp__search search;
    miqp__workspace workspace;
    miqp_real largest_Q;
    int is_exact; /* making Q symmetric rounded nothing */
    size_t bytes;
};

/* Lays out the solver for a model of these counts, up to its workspace. Returns NULL while counting. */
MIQP__NOINLINE static miqp_solver *miqp__solver_layout(const miqp_problem *problem,
                                                       const miqp__model *counts, int pool_size,
                                                       miqp__arena *arena)
{
    miqp_solver stand_in, *placed = MIQP__TAKE(arena, miqp_solver, 1, 1);
    miqp_solver *solver = MIQP__STATE(miqp_solver, placed, stand_in);
    solver->model = *counts;
    miqp__pool_layout(&solver->search, counts->n, pool_size, arena);
    miqp__row_queue_layout(&solver->search.queue, counts, arena);
    miqp__model_layout(&solver->model, arena, problem->A);
    solver->intervals.first = miqp__take_ints(arena, counts->n);
    solver->intervals.next = miqp__take_ints(arena, problem->interval_count);
    solver->intervals.order = miqp__take_ints(arena, problem->interval_count);
    solver->intervals.key = miqp__take_reals(arena, problem->interval_count, 1);
    miqp__workspace_layout(&solver->workspace, arena);
    return placed;
}

static miqp_solver *miqp__solver_init(void *buffer, size_t size, const miqp_problem *problem,
                                      const miqp_options *options, miqp_result *report,
                                      const miqp__engine *engine)
{
    miqp_result unwanted;
    miqp_options own;
    miqp__model counts;
    report = report ? report : &unwanted;
    *report = miqp__blank_result();
    if (!miqp__check_problem(report, problem) ||
        !miqp__check_options(report, options, problem->n, &own))
        return NULL;

    /* Count the bytes. An engine that will refuse the model needs none. */
    miqp__arena arena = miqp__arena_in(NULL, 0);
    miqp__count_model(&counts, problem);
    miqp__solver_layout(problem, &counts, own.best_count, &arena);
    const char *refusal = engine->refuses(&counts, &own);
    if (!refusal)
        miqp__reserve(engine, &counts, &own, &arena);
    size_t used = arena.peak, bytes = report->bytes = miqp__arena_bytes(&arena);
    if (!engine->layout)
        miqp__set_status(report, MIQP_UNSUPPORTED, refusal, -1);
    else if (bytes == SIZE_MAX)
        miqp__set_status(report, MIQP_INVALID_SIZE,
                         "the problem needs more memory than can be addressed", -1);
    else if (!buffer || size < bytes)
        miqp__set_status(report, MIQP_BUFFER_TOO_SMALL, "the buffer is missing or too small", -1);
    if (report->status != MIQP_UNSOLVED)
        return NULL;

    /* Place the solver. It uses no more than was counted, so no answer depends on the buffer. */
    arena = miqp__arena_in(buffer, size);
    arena.size = used;
    miqp_solver *solver = miqp__solver_layout(problem, &counts, own.best_count, &arena);
    solver->problem = *problem;
    solver->options = own;
    solver->engine = engine;
    solver->bytes = bytes;
    solver->search.model = &solver->model;
    miqp__list_intervals(&solver->intervals, problem);
    solver->largest_Q = problem->Q ? miqp__largest(problem->Q, problem->n * problem->n) : 0;
    return solver;
}

/* Refuses numbers that the arithmetic cannot hold. */
static int miqp__check_range(miqp__search *s)
{
    const miqp__model *model = s->model;
    if (!miqp__is_finite(model->constant))
        return miqp__stop(s, MIQP_UNSUPPORTED,
                          "the constant is too large for the objective's coefficients");
    for (int i = 0; i < model->n; i++)
        if (model->is_integer[i] && model->lower[i] < model->upper[i] &&
            miqp__max(model->lower[i], -model->upper[i]) >= 2 * MIQP__LAST_INTEGER)
            return miqp__stop_at(s, MIQP_UNSUPPORTED,
                                 "a variable's integers are too large for miqp_real", i, -1);
    for (int k = 0; k < model->m; k++)
        if (model->row_tolerance[k] < 0)
            return miqp__stop_at(s, MIQP_UNSUPPORTED, "a row has a coefficient of 1e20 or more", -1,
                                 k);
    return 1;
}

/* Loads the model, keeping the matrices of the last solve if they still serve. Returns 0 if that
 * ends the solve. */
static int miqp__load_model(miqp_solver *solver)
{
    const miqp_problem *p = &solver->problem;
    miqp__search *s = &solver->search;
    miqp__model *model = &solver->model;

    /* The objective and the rows. */
    miqp_real size = miqp__max(solver->largest_Q, p->c ? miqp__largest(p->c, p->n) : 0);
    if (s->objective_scale == 0 || !miqp__suits(s->objective_scale, size)) {
        s->objective_scale = p->maximize ? -miqp__power_below(size) : miqp__power_below(size);
        solver->workspace.owner = NULL;
        solver->is_exact = miqp__load_hessian(model, p->Q, s->objective_scale);
        miqp__load_rows(model, p);
    }
    for (int i = 0; i < p->n; i++)
        model->c[i] = p->c ? p->c[i] / s->objective_scale : 0;
    model->constant = p->constant / s->objective_scale;
    s->gap_floor = (size > 0 ? miqp__min(size, 1) : 1) / miqp__abs(s->objective_scale);
    s->granularity = 0;
    if (solver->options.has_cutoff)
        miqp__set_cutoff(s, solver->options.cutoff / s->objective_scale, 0);

    /* The domains and the sides. */
    int variable = miqp__load_domains(model, p, &solver->intervals);
    int row = variable < 0 ? miqp__load_sides(model, p) : -1;
    if (variable >= 0 || row >= 0) {
        s->open_bound = MIQP__INF;
        return miqp__stop_at(s, MIQP_INFEASIBLE,
                             row < 0 ? "a variable's domain is empty" : "a row's sides are crossed",
                             variable, row);
    }

    /* What depends on both. */
    if (!solver->is_exact && !miqp__cover_averaging(model, p->Q, s->objective_scale))
        solver->workspace.owner = NULL;
    if (solver->is_exact && !solver->options.relaxation)
        s->granularity = miqp__objective_granularity(model);
    return miqp__check_range(s);
}

/* Whether x_i keeps the caller's kind, bounds and intervals. */
static int miqp__keeps_domain(const miqp_solver *solver, int i, miqp_real x)
{
    const miqp_problem *p = &solver->problem;
    miqp_kind kind = p->kind ? p->kind[i] : MIQP_CONTINUOUS;
    int is_listed = solver->intervals.first[i] < 0;
    for (int k = solver->intervals.first[i]; k >= 0; k = solver->intervals.next[k])
        is_listed |=
            miqp__widen(p->intervals[k].lower) <= x && x <= miqp__widen(p->intervals[k].upper);
    if (!is_listed || (x == 0 && miqp__is_semi(kind)))
        return is_listed;
    return (!p->lower || x >= miqp__widen(p->lower[i])) &&
           (!p->upper || x <= miqp__widen(p->upper[i])) &&
           (kind == MIQP_BINARY ? x == 0 || x == 1
                                : !solver->model.is_integer[i] || x == miqp__floor(x));
}

/* Whether x is feasible on the caller's own data. */
static int miqp__is_feasible(const miqp_solver *solver, const miqp_real *x)
{
    const miqp_problem *p = &solver->problem;
    int n = p->n, holds = 1;
    for (int i = 0; i < p->n; i++)
        holds &= miqp__keeps_domain(solver, i, x[i]);
    for (int k = 0; k < p->sos_count; k++)
        holds &= miqp__sos_holds(&p->sos[k], x);
    for (int k = 0; k < p->m && holds; k++) {
        const miqp_real *Q = p->row_Q ? p->row_Q[k] : NULL, *a = p->A ? p->A + k * n : NULL;
        miqp_real lower = p->row_lower ? miqp__widen(p->row_lower[k]) : -MIQP__INF;
        miqp_real upper = p->row_upper ? miqp__widen(p->row_upper[k]) : MIQP__INF;
        miqp_real tolerance = solver->model.row_tolerance[k];
        holds = (lower == -MIQP__INF || miqp__quadratic(Q, a, -lower, x, n) >= -tolerance) &&
                (upper == MIQP__INF || miqp__quadratic(Q, a, -upper, x, n) <= tolerance);
    }
    return holds;
}

/* Keeps the points that hold on the caller's own data, with the values that they have there. */
static void miqp__check_points(miqp_solver *solver)
{
    const miqp_problem *p = &solver->problem;
    miqp__search *s = &solver->search;
    int found = s->result.found;
    s->result.found = 0;
    for (int rank = 0; rank < found; rank++) {
        const miqp_real *x = s->points + rank * p->n;
        miqp_real value = miqp__quadratic(p->Q, p->c, p->constant, x, p->n) / s->objective_scale;
        if (miqp__is_finite(value) && miqp__is_feasible(solver, x)) {
            miqp__revalue(s, s->values[rank], value);
            miqp__copy(s->points + s->result.found * p->n, x, p->n);
            s->values[s->result.found++] = value;
            continue;
        }
        miqp__discard(s, miqp__is_finite(value) ? s->values[rank] : -MIQP__INF);
        s->cutoff = MIQP__INF;
        miqp__stop(s, MIQP_NUMERICAL,
                   miqp__is_finite(value) ? "the best point misses a row in this precision"
                                          : "the objective overflows");
    }
    if (s->result.found) /* whatever the engine counted on, the gap must hold for this value */
        s->cutoff = miqp__max(
            s->values[0] -
                miqp__max(s->options->gap * miqp__gap_base(s, s->values[0]),
                          s->granularity - miqp__granularity_margin(s, s->values[0]) * 3 / 4),
            s->cutoff);
}

/* Reads the answer off the bounds. A limit that came when the proof was complete does not count. */
static void miqp__conclude(miqp__search *s)
{
    miqp_result *result = &s->result;
    miqp_real proven = miqp__dual_bound(s);
    int is_cut_short = result->status >= MIQP_TIME_LIMIT && result->status <= MIQP_NUMERICAL;
    if (!(proven >= s->cutoff)) {
        miqp__stop(s, MIQP_NUMERICAL, "the gap cannot be closed in this precision");
    } else if (is_cut_short || !miqp__stopped(s)) {
        result->variable = result->row = -1;
        if (result->found)
            miqp__set_status(result, MIQP_OPTIMAL, "the optimum is proven", -1);
        else if (proven == MIQP__INF)
            miqp__set_status(result, MIQP_INFEASIBLE, "no point meets the rows", -1);
        else
            miqp__set_status(result, MIQP_CUTOFF, "no point is better than the cutoff", -1);
    }

    int is_error = result->status >= MIQP_INVALID_SIZE;
    if (is_error)
        result->found = 0;
    if (is_error || result->status == MIQP_UNBOUNDED)
        s->open_bound = -MIQP__INF;
    miqp__update_result(s);
}

/* Checks the vectors, and opens the search; the time limit counts from `started`. Returns 0, with the
 * cause in the result, if the input is bad. */
static int miqp__begin_solve(miqp_solver *solver, miqp_result *result, long long started)
{
    *result = miqp__blank_result();
    if (!solver)
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "the solver is NULL", -1);
    if (!miqp__check_arithmetic(result) || !miqp__check_vectors(result, &solver->problem))
        return 0;
    miqp__search *s = &solver->search;
    const miqp_options *options = &solver->options;
    int had_point = s->result.found;
    s->result = *result;
    s->result.bytes = solver->bytes;
    miqp__open_search(s, options, started);
    if (!miqp__load_model(solver) || options->relaxation)
        return 1;
    if (had_point)
        miqp__try_point(s, s->points);
    if (options->start && miqp__try_point(s, options->start) == MIQP__INF)
        miqp__log(s, "the starting point is not feasible");
    return 1;
}

/* Checks the answer, and hands it out. */
static miqp_result miqp__end_solve(miqp_solver *solver, miqp_real *x)
{
    miqp__search *s = &solver->search;
    miqp__check_points(solver);
    miqp__conclude(s);
    int count = s->result.status == MIQP_BOUND ? 1 : s->result.found;
    if (x)
        miqp__copy(x, s->points, count * solver->problem.n);
    for (int k = 0; solver->options.best_objectives && k < s->result.found; k++)
        solver->options.best_objectives[k] = s->objective_scale * s->values[k] + 0;
    return s->result;
}

static miqp_result miqp__finish_solve(miqp_solver *solver, miqp_real *x)
{
    miqp__search *s = &solver->search;
    if (!miqp__stopped(s) && s->open_bound < MIQP__INF)
        miqp__run(&solver->workspace, solver->engine, s);
    return miqp__end_solve(solver, x);
}

MIQP_DEF miqp_result miqp_solver_solve(miqp_solver *solver, miqp_real *x)
{
    miqp_result result;
    return miqp__begin_solve(solver, &result, miqp__now()) ? miqp__finish_solve(solver, x) : result;
}

/* [SECTION entry points] ------------------------------------------------------------------------
 *
 * The one call is the solver object, with its memory found for it.
 */

/* The `result->bytes` that a one-call function works in: the caller's, or else the heap's. */
static void *miqp__acquire(const miqp_options *options, miqp_result *result)
{
    if (options && options->memory && options->memory_size >= result->bytes)
        return options->memory;
#ifndef MIQP_NO_MALLOC
    if (!options || !options->memory) {
        void *memory = result->bytes < SIZE_MAX ? MIQP_MALLOC(result->bytes) : NULL;
        if (!memory)
            miqp__set_status(result, MIQP_OUT_OF_MEMORY, "the allocation failed", -1);
        return memory;
    }
#endif
    miqp__set_status(result, MIQP_BUFFER_TOO_SMALL, "options.memory is missing or too small", -1);
    return NULL;
}

static void miqp__release(const miqp_options *options, void *memory)
{
#ifndef MIQP_NO_MALLOC
    if (!options || !options->memory)
        MIQP_FREE(memory);
#endif
    (void)options;
    (void)memory;
}

/* A solver for one call, in *memory, which is then to be released; or NULL, with the cause. */
static miqp_solver *miqp__solver_for(const miqp_problem *problem, const miqp_options *options,
                                     const miqp__engine *engine, void **memory, miqp_result *result)
{
    miqp__solver_init(NULL, 0, problem, options, result, engine);
    *memory = result->status == MIQP_BUFFER_TOO_SMALL ? miqp__acquire(options, result) : NULL;
    if (!*memory)
        return NULL;
    miqp_solver *solver =
        miqp__solver_init(*memory, result->bytes, problem, options, result, engine);
    if (!solver)
        miqp__release(options, *memory);
    return solver;
}

static miqp_result miqp__solve_once(const miqp_problem *problem, const miqp_options *options,
                                    const miqp__engine *engine, miqp_real *x)
{
    miqp_result result;
    void *memory;
    long long started = miqp__now();
    miqp_solver *solver = miqp__solver_for(problem, options, engine, &memory, &result);
    if (solver) {
        if (miqp__begin_solve(solver, &result, started))
            result = miqp__finish_solve(solver, x);
        miqp__release(options, memory);
    }
    return result;
}

static miqp_result miqp__bound_by(const miqp__engine *engine, miqp_relaxation relaxation,
                                  const miqp_problem *problem, const miqp_options *options,
                                  miqp_real *x)
{
    miqp_options own;
    miqp_result result = miqp__blank_result();
    if (relaxation == MIQP_RELAX_NONE)
        miqp__set_status(&result, MIQP_INVALID_VALUE, "no relaxation is named", -1);
    if (relaxation == MIQP_RELAX_NONE || !miqp__check_options(&result, options, 0, &own))
        return result;
    own.relaxation = relaxation;
    return miqp__solve_once(problem, &own, engine, x);
}

MIQP_DEF void miqp_solver_update(miqp_solver *solver, const miqp_real *c, const miqp_real *lower,
                                 const miqp_real *upper, const miqp_real *row_lower,
                                 const miqp_real *row_upper)
{
    if (!solver)
        return;
    miqp_problem *p = &solver->problem;
    p->c = c ? c : p->c;
    p->lower = lower ? lower : p->lower;
    p->upper = upper ? upper : p->upper;
    p->row_lower = row_lower ? row_lower : p->row_lower;
    p->row_upper = row_upper ? row_upper : p->row_upper;
}

MIQP_DEF const char *miqp_status_name(miqp_status status)
{
    static const char names[3][7][17] = {
        {"unsolved", "optimal", "infeasible", "unbounded", "bound", "cutoff"},
        {"time limit", "node limit", "work limit", "memory limit", "stopped", "numerical"},
        {"invalid size", "missing array", "not finite", "invalid value", "unsupported",
         "buffer too small", "out of memory"}};
    unsigned group = (unsigned)status / 10, member = (unsigned)status % 10;
    return group < 3 && member < 7 && names[group][member][0] ? names[group][member] : "unknown";
}

MIQP_DEF const char *miqp_method_name(miqp_method method)
{
    static const char names[][10] = {"auto", "lowrank", "ellipsoid", "lattice", "activeset", "sdp"};
    return (unsigned)method <= MIQP__LAST_METHOD ? names[method] : "unknown";
}

/* [SECTION subproblems] ---------------------------------------------------------------------------
 *
 * When a tree engine stops early, its tree stays in the solver's memory, and the boxes of the open
 * nodes cover all that is left.
 */

/* Lowers the cutoff for a subproblem. Where f has a granularity, the next value that it can take does
 * as well; but the caller's cutoff may be such a value, rounded up. */
static void miqp__take_cutoff(miqp__search *s, miqp_real cutoff)
{
    miqp_real constant = s->model->constant;
    if (s->granularity > 0 && miqp__is_finite(cutoff)) {
        miqp_real least =
            cutoff - miqp__min(4 * MIQP__EPSILON, s->options->gap / 64) * miqp__abs(cutoff);
        cutoff = constant + s->granularity * miqp__floor((least - constant) / s->granularity);
        for (int tries = 0; tries < 2 && cutoff < least; tries++)
            cutoff += s->granularity;
        cutoff = miqp__max(cutoff, least);
    }
    if (cutoff < s->incumbent)
        miqp__set_cutoff(s, cutoff, 1);
}

MIQP_DEF miqp_result miqp_solver_solve_subproblem(miqp_solver *solver, const miqp_real *subproblem,
                                                  miqp_real cutoff, miqp_real *x)
{
    miqp_result result = miqp__blank_result();
    if (!solver || !subproblem)
        miqp__set_status(&result, MIQP_MISSING_ARRAY, "the solver or the subproblem is NULL", -1);
    else if (!solver->engine->visit)
        miqp__set_status(&result, MIQP_UNSUPPORTED,
                         "subproblems need a tree engine's solver, as from miqp_lowrank_init", -1);
    if (!solver || !subproblem || !solver->engine->visit ||
        !miqp__check_not_nan(&result, &cutoff, 1, "cutoff is NaN") ||
        !miqp__check_not_nan(&result, subproblem, 2 * solver->problem.n + 1,
                             "subproblem has a NaN"))
        return result;
    miqp__search *s = &solver->search;
    s->result.found = 0; /* the last point may lie in another subproblem */
    if (!miqp__begin_solve(solver, &result, miqp__now()))
        return result;
    if (miqp__stopped(s))
        return miqp__finish_solve(solver, x);

    miqp__model *model = &solver->model;
    const miqp_real *lower = subproblem + 1, *upper = lower + model->n;
    s->needs_boxes = 1;
    miqp__take_cutoff(s, cutoff / s->objective_scale);
    s->open_bound = subproblem[0] / s->objective_scale;
    for (int i = 0; i < model->n; i++) {
        model->lower[i] = miqp__max(miqp__value_above(model, i, lower[i]), model->lower[i]);
        model->upper[i] = miqp__min(miqp__value_below(model, i, upper[i]), model->upper[i]);
        if (model->lower[i] > model->upper[i])
            s->open_bound = MIQP__INF;
    }
    return miqp__finish_solve(solver, x);
}

/* Writes a driver's open nodes after the `count` that are there. Returns the new count. */
static int miqp__list_open_nodes(const miqp__driver *d, const miqp__search *s,
                                 miqp_real *subproblems, int count, int most)
{
    int n = s->model->n;
    for (int k = 0; k < miqp__open_count(&d->tree); k++) {
        int at = miqp__open_node(&d->tree, k);
        if (d->tree.nodes[at].bound >= s->cutoff || count++ >= most)
            continue;
        miqp_real *to = subproblems + (size_t)(count - 1) * (size_t)(2 * n + 1);
        miqp__copy(to + 1, d->root_lower, n);
        miqp__copy(to + 1 + n, d->root_upper, n);
        to[0] = s->objective_scale * miqp__tree_box(&d->tree, at, n, to + 1, to + 1 + n);
    }
    return count;
}

MIQP_DEF int miqp_solver_subproblems(miqp_solver *solver, miqp_real *subproblems, int most)
{
    if (!solver || !solver->engine->visit || (most > 0 && !subproblems))
        return -1;
    const miqp__search *s = &solver->search;
    if (s->result.status < MIQP_TIME_LIMIT || s->result.status > MIQP_STOPPED ||
        s->options->relaxation || s->pruned_bound < s->cutoff)
        return -1;
    const miqp__driver *d = (const miqp__driver *)solver->workspace.state;
    int count = miqp__list_open_nodes(d, s, subproblems, 0, most);
#ifdef MIQP_THREADS
    for (int k = 1; d->team && d->team->has_worked && k < d->team->size; k++)
        count = miqp__list_open_nodes(d->team->workers[k].driver, s, subproblems, count, most);
#endif
    return count;
}

/* [SECTION descent] -----------------------------------------------------------------------------
 *
 * With g = Qx + c, moving x_i by t changes f by t (g_i + Q_ii t / 2). The best t within the domain
 * is the value nearest to the vertex of that parabola if Q_ii > 0, and one of the ends otherwise.
 * Repeating this until no variable gains is 1-opt descent. It knows nothing of rows.
 */

enum { MIQP__DESCENT_PASSES = 100 }; /* continuous variables converge only in the limit */

static inline void miqp__gradient(const miqp__model *model, const miqp_real *x, miqp_real *gradient)
{
    miqp__multiply(gradient, model->Q, x, model->n, model->n);
    miqp__axpy(gradient, 1, model->c, model->n);
}

/* The best value of variable i, which is at x with the given slope; x itself if f has no floor. */
static inline miqp_real miqp__best_value(const miqp__model *model, int i, miqp_real x,
                                         miqp_real slope)
{
    miqp_real curvature = model->Q[i * model->n + i], lower = model->lower[i];
    miqp_real upper = model->upper[i];
    if (curvature > 0)
        return miqp__nearest_value(model, i, x - slope / curvature);
    miqp_real end = slope + curvature * ((lower + upper) / 2 - x) < 0 ? upper : lower;
    return miqp__is_finite(lower + upper) ? end : x;
}

/* Improves x, which lies in the domains, and leaves its gradient. Returns f(x), plainly rounded. */
static inline miqp_real miqp__descend(miqp__search *s, miqp_real *x, miqp_real *gradient)
{
    const miqp__model *model = s->model;
    int n = model->n, moves = n;
    miqp__gradient(model, x, gradient);
    for (int pass = 0; pass < MIQP__DESCENT_PASSES && moves > 0; pass++) {
        if (!miqp__charge(s, (long long)n * (moves + 16)))
            break;
        moves = 0;
        for (int i = 0; i < n; i++) {
            miqp_real next = miqp__best_value(model, i, x[i], gradient[i]), t = next - x[i];
            if (t * (gradient[i] + model->Q[i * n + i] * t / 2) < -MIQP__EPSILON * s->gap_floor) {
                x[i] = next;
                miqp__axpy(gradient, t, model->Q + i * n, n);
                moves++;
            }
        }
    }
    return (miqp__dot(gradient, x, n) + miqp__dot(model->c, x, n)) / 2 + model->constant;
}

/* [SECTION jacobi] ------------------------------------------------------------------------------
 *
 * A rotation in the plane of coordinates p and q, by the angle whose tangent is the small root of
 *
 *     A_pq t^2 + (A_qq - A_pp) t - A_pq = 0,
 *
 * makes A_pq zero and moves its weight to the diagonal. Sweeps over all pairs converge
 * quadratically to V A V' = Diag(values), where V, the product of the rotations, has the
 * eigenvectors in its rows. Here the search may be NULL, and then there are no limits.
 */

enum { MIQP__JACOBI_SWEEPS = 60 }; /* ten are usual */

static inline void miqp__rotate_rows(miqp_real *x, miqp_real *y, miqp_real cosine, miqp_real sine,
                                     int n)
{
    int i = 0;
    for (; i + MIQP__LANES <= n; i += MIQP__LANES) {
        miqp__pack old_x = MIQP__LOAD(x + i), old_y = MIQP__LOAD(y + i);
        MIQP__STORE(x + i, cosine * old_x - sine * old_y);
        MIQP__STORE(y + i, sine * old_x + cosine * old_y);
    }
    for (; i < n; i++) {
        miqp_real old_x = x[i];
        x[i] = cosine * old_x - sine * y[i];
        y[i] = sine * old_x + cosine * y[i];
    }
}

static inline void miqp__jacobi_rotate(miqp_real *a, miqp_real *vectors, int n, int p, int q)
{
    miqp_real *row_p = a + p * n, *row_q = a + q * n;
    miqp_real cotangent = (row_q[q] - row_p[p]) / (2 * row_p[q]); /* of twice the angle */
    miqp_real run = miqp__abs(cotangent) + miqp__sqrt(1 + cotangent * cotangent);
    miqp_real rise = MIQP__MATH(copysign)(1, cotangent), inverse = 1 / miqp__sqrt(1 + run * run);
    miqp_real moved = rise / run * row_p[q], new_p = row_p[p] - moved, new_q = row_q[q] + moved;
    miqp__rotate_rows(row_p, row_q, run * inverse, rise * inverse, n);
    row_p[p] = new_p;
    row_q[q] = new_q;
    row_p[q] = row_q[p] = 0;
    for (int i = 0; i < n; i++) {
        a[i * n + p] = row_p[i];
        a[i * n + q] = row_q[i];
    }
    if (vectors)
        miqp__rotate_rows(vectors + p * n, vectors + q * n, run * inverse, rise * inverse, n);
}

/* Rotates the symmetric a, and the rows of vectors with it, until no entry off the diagonal exceeds
 * `tolerance` times the largest entry at the start. Returns 0 if a limit or an overflow came
 * first. */
static int miqp__jacobi(miqp__search *s, miqp_real *a, miqp_real *vectors, int n,
                        miqp_real tolerance)
{
    miqp_real negligible = tolerance * miqp__largest(a, n * n);
    for (int sweep = 0; sweep < MIQP__JACOBI_SWEEPS; sweep++) {
        int has_rotated = 0;
        /* By diagonals: successive rotations then share few rows, and so overlap in time. */
        for (int apart = 1; apart < n; apart++) {
            long long rotations = 0;
            for (int p = 0; p + apart < n; p++)
                if (!(miqp__abs(a[p * n + p + apart]) <= negligible)) {
                    miqp__jacobi_rotate(a, vectors, n, p, p + apart);
                    rotations++;
                }
            if (s && !miqp__charge(s, (10 * rotations + 1) * n))
                return 0;
            has_rotated |= rotations > 0;
        }
        if (!has_rotated)
            return miqp__is_finite(miqp__largest(a, n * n));
    }
    return 0;
}

/* As miqp_eigen, for a symmetric and finite a. Returns 0 if a limit or an overflow came first. */
static int miqp__eigen(miqp__search *s, miqp_real *a, int n, miqp_real *values, miqp_real *vectors)
{
    for (int k = 0; vectors && k < n * n; k++)
        vectors[k] = k % (n + 1) == 0;
    int has_converged = miqp__jacobi(s, a, vectors, n, MIQP__EPSILON / 4);
    for (int i = 0; i < n; i++)
        values[i] = a[i * n + i];
    for (miqp_real *v = vectors; v && v < vectors + n * n; v += n) /* lengths drift one way */
        miqp__scale(v, 1 / miqp__sqrt(miqp__dot(v, v, n)), n);
    for (int i = 0; i < n; i++) {
        int least = i;
        for (int j = i + 1; j < n; j++)
            least = values[j] < values[least] ? j : least;
        if (least == i)
            continue;
        miqp_real value = values[least];
        values[least] = values[i];
        values[i] = value;
        if (vectors) /* a quarter turn exchanges them */
            miqp__rotate_rows(vectors + i * n, vectors + least * n, 0, 1, n);
    }
    return has_converged;
}

MIQP_DEF miqp_status miqp_eigen(miqp_real *a, int n, miqp_real *values, miqp_real *vectors)
{
    if (n < 0 || n > MIQP__MOST_VARIABLES)
        return MIQP_INVALID_SIZE;
    if (n && !(a && values))
        return MIQP_MISSING_ARRAY;
    if (!miqp__all_finite(a, n * n))
        return MIQP_NOT_FINITE;
    miqp__symmetrise(a, a, MIQP__R(0.125), n); /* a quarter, so that differences cannot overflow */
    int has_converged = miqp__eigen(NULL, a, n, values, vectors);
    miqp__scale(values, 4, n);
    return has_converged && miqp__all_finite(values, n) ? MIQP_OPTIMAL : MIQP_NUMERICAL;
}

/* [SECTION trust region] ------------------------------------------------------------------------
 *
 * In the basis of eigenvectors, a quadratic over a ball is
 *
 *     minimise  sum_i  lambda_i w_i^2 / 2 + g_i w_i    subject to  |w| <= r.
 *
 * Any mu >= 0 with all lambda_i + mu > 0 gives the point w_i = -g_i / (lambda_i + mu) and the bound
 *
 *     phi(mu) = (g'w - mu r^2) / 2,
 *
 * and the best bound is the minimum, convex or not. On the sphere |w| = r, mu may be negative too.
 * Newton's method on 1/|w(mu)| = 1/r, which is nearly linear, rises to the best mu from below (More
 * and Sorensen, "Computing a trust region step"). In the hard case |w| < r even as mu falls to
 * -lambda_min; the eigenvector of lambda_min then makes up the length at no cost.
 */

enum { MIQP__NEWTON_STEPS = 200 }; /* five are usual; a nearly hard case gains a bit a step */

/* Writes the minimiser w and its multiplier, and returns phi, plainly rounded. The values come in
 * any order, n and the radius are positive. */
static miqp_real miqp__trust_region(const miqp_real *values, const miqp_real *g, int n,
                                    miqp_real radius, int on_sphere, miqp_real *w, miqp_real *mu)
{
    int least = 0;
    for (int i = 1; i < n; i++)
        least = values[i] < values[least] ? i : least;

    /* The unknown is shift = mu + lambda_min, which keeps its digits where that sum cancels. */
    miqp_real size = miqp__largest(values, n) + miqp__largest(g, n) / radius;
    miqp_real pole = MIQP__EPSILON * MIQP__EPSILON * size, length = 0;
    miqp_real shift = on_sphere ? pole : miqp__max(values[least], pole);
    for (int i = 0; i < n; i++) /* no single |w_i| may exceed r */
        shift = miqp__max(miqp__abs(g[i]) / radius - (values[i] - values[least]), shift);
    for (int step = 0; step < MIQP__NEWTON_STEPS; step++) {
        miqp_real squares = 0, decline = 0;
        for (int i = 0; i < n; i++) {
            miqp_real curvature = values[i] - values[least] + shift;
            w[i] = g[i] == 0 ? 0 : -g[i] / curvature;
            miqp_real part = w[i] / radius;
            squares += part * part;
            decline += part == 0 ? 0 : part * part * (shift / curvature);
        }
        length = miqp__sqrt(squares);
        if (length <= 1 + 4 * MIQP__EPSILON || step + 1 == MIQP__NEWTON_STEPS)
            break;
        shift += shift * (length - 1) * squares / decline;
    }
    *mu = shift - values[least];
    miqp_real phi = (miqp__dot(g, w, n) - *mu * radius * radius) / 2;
    if (shift == pole && length < 1 && (on_sphere || values[least] < 0)) {
        miqp_real part = w[least] / radius;
        w[least] = radius * miqp__sqrt(1 - length * length + part * part);
    } else if (shift == pole && length < 1) {
        *mu = 0;
    }
    return phi;
}

MIQP_DEF miqp_status miqp_trust_region(const miqp_real *values, const miqp_real *vectors,
                                       const miqp_real *c, int n, miqp_real radius, int on_sphere,
                                       miqp_real *work, miqp_real *x, miqp_real *multiplier)
{
    if (n < 1 || n > MIQP__MOST_VARIABLES)
        return MIQP_INVALID_SIZE;
    if (!(values && vectors && c && work && x))
        return MIQP_MISSING_ARRAY;
    if (!(miqp__all_finite(values, n) && miqp__all_finite(vectors, n * n) &&
          miqp__all_finite(c, n) && miqp__is_finite(radius)))
        return MIQP_NOT_FINITE;
    if (radius <= 0)
        return MIQP_INVALID_VALUE;
    miqp_real mu, *w = work + n;
    miqp__multiply(work, vectors, c, n, n);
    miqp__trust_region(values, work, n, radius, on_sphere, w, &mu);
    if (!(miqp__all_finite(w, n) && miqp__is_finite(mu)))
        return MIQP_NUMERICAL;
    miqp__fill(x, 0, n);
    for (int i = 0; i < n; i++)
        miqp__axpy(x, w[i], vectors + i * n, n);
    if (multiplier)
        *multiplier = mu;
    return MIQP_OPTIMAL;
}

/* [SECTION diagonal barrier] --------------------------------------------------------------------
 *
 * The cheapest diagonal that makes Q convex (Dong, "Relaxing nonconvex quadratic functions by
 * multiple adaptive diagonal perturbations", Algorithm 2):
 *
 *     minimise  sum_i max(below_i d_i, above_i d_i)    subject to  Q + Diag(d) semidefinite,
 *
 * with slopes 0 <= below_i <= above_i and above_i > 0. Add -sigma log det(Q + Diag(d)), and let V
 * be that matrix's inverse. The best d_i alone makes sigma V_ii equal to its slope, which has a
 * closed form, and changes V by rank one. So a step takes the coordinate that is furthest from this
 * and costs n^2; once all are near, the cost is within n sigma of the least, and sigma shrinks.
 */

#define MIQP__BARRIER_NEAR MIQP__R(0.06)  /* root mean square of 1 - slope_i / (sigma V_ii) */
#define MIQP__BARRIER_SHRINK MIQP__R(0.6) /* the paper's 0.8 takes half as long again */
enum { MIQP__BARRIER_ROUNDS = 400, MIQP__BARRIER_REFRESH = 16 }; /* in rounds of n steps */

/* Copies column i of the symmetric V, which is held as its lower triangle, and subtracts `weight`
 * times that column's outer product from V. */
static void miqp__deflate(miqp_real *V, int n, int i, miqp_real weight, miqp_real *column)
{
    for (int j = 0; j < n; j++)
        column[j] = j < i ? V[i * n + j] : V[j * n + i];
    for (int j = 0; j < n; j++) { /* whole packs: spilling over the diagonal does no harm */
        int length = miqp__imin((j / MIQP__LANES + 1) * MIQP__LANES, n);
        miqp__axpy(V + j * n, -weight * column[j], column, length);
    }
}

/* V = inverse(Q + Diag(d)), by symmetric Gauss-Jordan steps. Returns 0 unless it is definite. */
static int miqp__invert_perturbed(miqp__search *s, const miqp_real *Q, const miqp_real *d, int n,
                                  miqp_real *V, miqp_real *column)
{
    for (int k = 0; k < n * n; k++)
        V[k] = -Q[k];
    for (int i = 0; i < n; i++)
        V[i * n + i] -= d[i];
    for (int i = 0; i < n; i++) {
        miqp_real inverse = 1 / V[i * n + i];
        if (!(inverse < 0 && inverse > -MIQP__INF) || !miqp__charge(s, n * n / 2))
            return 0;
        miqp__deflate(V, n, i, inverse, column);
        for (int j = 0; j < n; j++)
            V[j < i ? i * n + j : j * n + i] = column[j] * inverse;
        V[i * n + i] = -inverse;
    }
    return 1;
}

/* Proves Q + Diag(d) definite: the errors of its factor L are below n gamma times the diagonal. */
static int miqp__prove_definite(miqp__search *s, const miqp_real *Q, const miqp_real *d, int n,
                                miqp_real *L)
{
    miqp_real share = 1 - MIQP__R(n + 2) * miqp__cholesky_error(n) * MIQP__R(0.51);
    miqp__copy(L, Q, n * n);
    for (int i = 0; i < n; i++)
        L[i * n + i] = (Q[i * n + i] + d[i]) * share;
    return share > 0 && miqp__cholesky(s, L, n, 0) == n;
}

/* Up to n steps. Returns how many, and shrinks sigma if it ends near the central path. */
static int miqp__barrier_round(miqp__search *s, miqp_real *V, int n, const miqp_real *below,
                               const miqp_real *above, miqp_real *d, miqp_real *sigma)
{
    for (int step = 0; step < n && miqp__charge(s, n * (n / 2 + 8)); step++) {
        miqp_real worst = 0, squares = 0;
        int i = 0;
        for (int j = 0; j < n; j++) {
            miqp_real pull = *sigma * V[j * n + j];
            miqp_real least = d[j] > 0 ? above[j] : below[j], most = d[j] < 0 ? below[j] : above[j];
            miqp_real miss = 1 - miqp__clamp(pull, least, most) / pull;
            squares += miss * miss;
            i = miss * miss > worst ? j : i;
            worst = miqp__max(miss * miss, worst);
        }
        if (squares <= MIQP__R(n) * MIQP__BARRIER_NEAR * MIQP__BARRIER_NEAR) {
            *sigma *= MIQP__BARRIER_SHRINK;
            return step;
        }
        miqp_real edge = d[i] - 1 / V[i * n + i], next = edge + *sigma / above[i];
        if (next <= 0)
            next = edge * below[i] + *sigma < 0 ? edge + *sigma / below[i] : 0;
        miqp_real move = next - d[i];
        miqp__deflate(V, n, i, move / (1 + move * V[i * n + i]), V + n * n);
        d[i] = next;
    }
    return n;
}

/* Writes d for the symmetric Q, and returns its cost. However it ends, Q + Diag(d) is proven
 * definite. The cost is within about `accuracy` of the least, relative to sum slope_i (Q_ii + d_i).
 * `work` has room for n + 2 rows of n. */
static miqp_real miqp__perturb(miqp__search *s, const miqp_real *Q, int n, const miqp_real *below,
                               const miqp_real *above, miqp_real accuracy, miqp_real *work,
                               miqp_real *d)
{
    miqp_real *V = work, *column = work + n * n, *trial = column + n, sigma = 0, cost = 0;
    miqp_real size = miqp__largest(Q, n * n), spare = size > 0 ? size / 16 : 1, first_scale = 0;
    for (int i = 0; i < n; i++) { /* diagonal dominance is the first proof */
        miqp_real sum = 0;
        for (int j = 0; j < n; j++)
            sum += j == i ? 0 : miqp__abs(Q[i * n + j]);
        trial[i] = d[i] = MIQP__R(1.01) * sum + spare - Q[i * n + i];
        sigma += (d[i] > 0 ? above[i] : below[i]) * (Q[i * n + i] + d[i]) / MIQP__R(n);
    }
    sigma = sigma > 0 ? sigma : spare * miqp__largest(above, n);
    first_scale = MIQP__R(n) * sigma;
    for (int round = 0, is_done = n == 0; !is_done;) {
        int is_sound = miqp__invert_perturbed(s, Q, trial, n, V, column); /* V drifts */
        for (int steps = 0; is_sound && !is_done && steps < MIQP__BARRIER_REFRESH * n; round++) {
            miqp_real scale = accuracy * first_scale; /* in case the least cost leaves nothing */
            for (int i = 0; i < n; i++)
                scale += (trial[i] > 0 ? above[i] : below[i]) * (Q[i * n + i] + trial[i]);
            int taken = miqp__barrier_round(s, V, n, below, above, trial, &sigma);
            steps += taken;
            is_done = (taken < n && MIQP__R(n) * sigma <= accuracy * scale) ||
                      round >= MIQP__BARRIER_ROUNDS || miqp__stopped(s);
        }
        if (!is_sound || miqp__stopped(s))
            break;
        /* Where rounding spoils the proof, go back towards the last d that had one. */
        int retreats = 0;
        for (; retreats < 8 && !miqp__prove_definite(s, Q, trial, n, V); retreats++)
            for (int i = 0; i < n; i++)
                trial[i] += (d[i] - trial[i]) / MIQP__R(256 >> retreats);
        if (retreats < 8)
            miqp__copy(d, trial, n);
        is_done |= retreats > 0;
    }
    for (int i = 0; i < n; i++)
        cost += (d[i] > 0 ? above[i] : below[i]) * d[i];
    return cost;
}

/* [SECTION blocked kernels] ---------------------------------------------------------------------
 *
 * Large matrices are multiplied at the speed of the registers rather than of the memory: a tile of
 * the result stays in registers while a thin panel of the right factor, copied once, stays in the
 * nearest cache. Factors and inverses leave almost all of their work to that product. Everything
 * here charges its work, and leaves nonsense behind once the search has stopped.
 */

enum {
    MIQP__TILE_ROWS = 6, /* 6 by 2 packs leave four of sixteen registers for the operands */
    MIQP__TILE_COLUMNS = 2 * MIQP__LANES,
    MIQP__PANEL_DEPTH = MIQP__LANES > 1 ? 128 : 16, /* small targets have small stacks */
    MIQP__BAND_ROWS = 252, /* so much of the left factor stays in the second cache */
    MIQP__NARROW_STRIP = MIQP__LANES > 4 ? MIQP__TILE_COLUMNS : 8,
    MIQP__WIDE_STRIP = 96 /* a multiple of the narrow one */
};

/* Entry (i, j) is at[i * down + j * across], so a transpose costs nothing. */
typedef struct {
    const miqp_real *at;
    int down, across;
} miqp__view;

static inline miqp__view miqp__view_of(const miqp_real *at, int down, int across)
{
    miqp__view view = {at, down, across};
    return view;
}

static inline miqp__view miqp__view_from(miqp__view A, int i, int j)
{
    return miqp__view_of(A.at + i * A.down + j * A.across, A.down, A.across);
}

/* tile = A panel, for an A of up to six rows. The sums have names so that they get registers, and
 * the function stands alone so that its caller takes none of them. */
MIQP__NOINLINE static void miqp__multiply_tile(miqp_real *tile, miqp__view A, int rows,
                                               const miqp_real *panel, int depth)
{
    const miqp_real *a = A.at, *b = a + (rows > 1) * A.down, *c = b + (rows > 2) * A.down;
    const miqp_real *d = c + (rows > 3) * A.down, *e = d + (rows > 4) * A.down;
    const miqp_real *f = e + (rows > 5) * A.down;
    miqp__pack a0 = {0}, a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0;
    miqp__pack d0 = a0, d1 = a0, e0 = a0, e1 = a0, f0 = a0, f1 = a0;
    for (ptrdiff_t at = 0; depth > 0; depth--, at += A.across, panel += MIQP__TILE_COLUMNS) {
        miqp__pack p0 = MIQP__LOAD(panel), p1 = MIQP__LOAD(panel + MIQP__LANES);
        a0 += a[at] * p0, a1 += a[at] * p1;
        b0 += b[at] * p0, b1 += b[at] * p1;
        c0 += c[at] * p0, c1 += c[at] * p1;
        d0 += d[at] * p0, d1 += d[at] * p1;
        e0 += e[at] * p0, e1 += e[at] * p1;
        f0 += f[at] * p0, f1 += f[at] * p1;
    }
    miqp__pack *to = (miqp__pack *)tile;
    to[0] = a0, to[1] = a1, to[2] = b0, to[3] = b1, to[4] = c0, to[5] = c1;
    to[6] = d0, to[7] = d1, to[8] = e0, to[9] = e1, to[10] = f0, to[11] = f1;
}

/* Copies `width` columns of B, and pads them with zeros. */
static void miqp__fill_panel(miqp_real *panel, miqp__view B, int depth, int width)
{
    for (int k = 0; k < depth; k++, panel += MIQP__TILE_COLUMNS) {
        const miqp_real *row = B.at + k * B.down;
        if (B.across == 1 && width == MIQP__TILE_COLUMNS)
            memcpy(panel, row, MIQP__TILE_COLUMNS * sizeof *row);
        else
            for (int j = 0; j < MIQP__TILE_COLUMNS; j++)
                panel[j] = j < width ? row[j * B.across] : 0;
    }
}

typedef struct {
    int rows, columns, depth; /* A is rows by depth, and B is depth by columns */
    int is_lower;             /* leave what is above the diagonal alone */
} miqp__shape;

/* C += sign A B in the rows from `first` on, for a depth that fits one panel. */
static void miqp__multiply_band(miqp_real *C, int stride, miqp_real sign, miqp__view A,
                                miqp__view B, miqp__shape shape, int first)
{
    miqp_real room[MIQP__PANEL_DEPTH * MIQP__TILE_COLUMNS + MIQP__LANES];
    miqp_real tile[MIQP__TILE_ROWS * MIQP__TILE_COLUMNS];
    miqp_real *panel = room + (0 - (uintptr_t)room) % sizeof(miqp__pack) / sizeof *room;
    for (int j = 0; j < shape.columns && !(shape.is_lower && j >= shape.rows);
         j += MIQP__TILE_COLUMNS) {
        int width = miqp__imin(shape.columns - j, MIQP__TILE_COLUMNS);
        miqp__fill_panel(panel, miqp__view_from(B, 0, j), shape.depth, width);
        for (int i = miqp__imax(first, shape.is_lower * j); i < shape.rows; i += MIQP__TILE_ROWS) {
            int rows = miqp__imin(shape.rows - i, MIQP__TILE_ROWS);
            miqp__multiply_tile(tile, miqp__view_from(A, i, 0), rows, panel, shape.depth);
            for (int r = 0; r < rows; r++) {
                miqp_real *to = C + (i + r) * stride + j, *from = tile + r * MIQP__TILE_COLUMNS;
                int length = shape.is_lower ? miqp__imin(i + r - j + 1, width) : width;
                if (length == MIQP__TILE_COLUMNS) /* a constant length unrolls */
                    miqp__axpy(to, sign, from, MIQP__TILE_COLUMNS);
                else
                    miqp__axpy(to, sign, from, length);
            }
        }
    }
}

/* C += sign A B, where the rows of C lie `stride` apart. */
static void miqp__add_matrix_product(miqp__search *s, miqp_real *C, int stride, miqp_real sign,
                                     miqp__view A, miqp__view B, miqp__shape shape)
{
    for (int first = 0; first < shape.rows; first += MIQP__BAND_ROWS)
        for (int k = 0; k < shape.depth; k += MIQP__PANEL_DEPTH) {
            miqp__shape band = {miqp__imin(first + MIQP__BAND_ROWS, shape.rows), shape.columns,
                                miqp__imin(shape.depth - k, MIQP__PANEL_DEPTH), shape.is_lower};
            if (!miqp__charge(s, (long long)(band.rows - first) * band.columns * band.depth))
                return;
            miqp__multiply_band(C, stride, sign, miqp__view_from(A, 0, k), miqp__view_from(B, k, 0),
                                band, first);
        }
}

/* C += sign A B, all n by n. A small or sparse A goes entry by entry. */
static void miqp__add_square_product(miqp__search *s, miqp_real *C, miqp_real sign,
                                     const miqp_real *A, const miqp_real *B, int n)
{
    int nonzeros = 0, few = n * n / 8 + 32; /* tiles are about eight times as fast */
    for (int k = 0; k < n * n && nonzeros <= few; k++)
        nonzeros += A[k] != 0;
    if (nonzeros > few) {
        miqp__shape shape = {n, n, n, 0};
        miqp__add_matrix_product(s, C, n, sign, miqp__view_of(A, n, 1), miqp__view_of(B, n, 1),
                                 shape);
        return;
    }
    for (int i = 0; i < n && miqp__charge(s, n + nonzeros); i++)
        for (int k = 0; k < n; k++)
            if (A[i * n + k] != 0)
                miqp__axpy(C + i * n, sign * A[i * n + k], B + k * n, n);
}

/* Takes columns from..j-1 of a Cholesky factor out of the `width` columns that start at j. */
static void miqp__update_strip(miqp__search *s, miqp_real *a, int n, int from, int j, int width)
{
    const miqp_real *done = a + j * n + from;
    miqp__shape shape = {n - j, miqp__imin(width, n - j), j - from, 1};
    miqp__add_matrix_product(s, a + j * n + j, n, -1, miqp__view_of(done, n, 1),
                             miqp__view_of(done, 1, n), shape);
}

/* As miqp__cholesky, with the same rounding bound, but by strips. Returns whether L exists. */
static int miqp__factor(miqp__search *s, miqp_real *a, int n)
{
    if (MIQP__IS_SMALL)
        return miqp__cholesky(s, a, n, 0) == n;
    for (int first = 0; first < n; first += MIQP__NARROW_STRIP) {
        int wide = first - first % MIQP__WIDE_STRIP;
        int end = miqp__imin(first + MIQP__NARROW_STRIP, n);
        if (first > 0)
            miqp__update_strip(s, a, n, first == wide ? 0 : wide, first,
                               first == wide ? MIQP__WIDE_STRIP : MIQP__NARROW_STRIP);
        for (int j = first; j < end; j++) {
            miqp_real *row_j = a + j * n;
            miqp_real pivot = row_j[j] - miqp__dot(row_j + first, row_j + first, j - first);
            if (!(pivot > 0 && pivot < MIQP__INF))
                return 0;
            miqp_real root = row_j[j] = miqp__sqrt(pivot);
            for (int i = j + 1; i < n; i++) {
                miqp_real *row_i = a + i * n, entry = row_i[j];
                for (int k = first; k < j; k++)
                    entry -= row_i[k] * row_j[k];
                row_i[j] = entry / root;
            }
        }
        if (!miqp__charge(s, (long long)(n - first) * (end - first) * (end - first)))
            return 0;
    }
    return 1;
}

/* W = inverse(L L') = T'T, where T = inverse(L) is left in scratch. */
static void miqp__invert(miqp__search *s, miqp_real *W, const miqp_real *L, miqp_real *T, int n)
{
    const int strip = n > MIQP__BAND_ROWS ? MIQP__WIDE_STRIP / 2 : 2 * MIQP__NARROW_STRIP;
    miqp__copy_or_clear(s, T, NULL, n * n);
    miqp__copy_or_clear(s, W, NULL, n * n);
    for (int first = 0; first < n && !miqp__stopped(s); first += strip) {
        int end = miqp__imin(first + strip, n);
        for (int i = first; i < end; i++) {
            T[i * n + i] = 1;
            for (int k = first; k < i; k++)
                miqp__axpy(T + i * n, -L[i * n + k], T + k * n, k + 1);
            miqp__scale(T + i * n, 1 / L[i * n + i], i + 1);
        }
        miqp__view done = {T + first * n, n, 1};
        miqp__shape below = {n - end, end, end - first, 0}, corner = {end, end, end - first, 1};
        if (end < n)
            miqp__add_matrix_product(s, T + end * n, n, -1,
                                     miqp__view_of(L + end * n + first, n, 1), done, below);
        miqp__add_matrix_product(s, W, n, 1, miqp__view_of(done.at, 1, n), done, corner);
    }
    for (int i = 0; i < n && miqp__charge(s, i); i++)
        for (int j = 0; j < i; j++)
            W[j * n + i] = W[i * n + j];
}

/* [SECTION convexity] -----------------------------------------------------------------------------
 *
 * Q's convexity is the share of its diagonal that it can spare: Q - share Diag(Q) has a Cholesky
 * factor. It is 0 if Q is semidefinite to within rounding, and below 0 if Q is nearly convex, so that a
 * little must be added. For any other Q it is minus infinity.
 */

#define MIQP__NEARLY_CONVEX MIQP__R(1e-3) /* the most that may be added */

/* Whether Q - share Diag(Q) has a Cholesky factor, apart from rows that couple nothing. */
static int miqp__is_convex_by(miqp__search *s, miqp_real share, miqp_real *scratch, int *curved)
{
    const miqp__model *model = s->model;
    int n = model->n, count = 0;
    for (int i = 0; i < n; i++) {
        const miqp_real *row = model->Q + i * n;
        int nonzeros = 0;
        for (int j = 0; j < n; j++)
            nonzeros += row[j] != 0;
        if ((nonzeros > 0 && !(row[i] > 0)) || !miqp__charge(s, n))
            return 0;
        if (nonzeros > 1)
            curved[count++] = i;
    }
    for (int a = 0; a < count && miqp__charge(s, a); a++)
        for (int b = 0; b <= a; b++)
            scratch[a * count + b] = model->Q[curved[a] * n + curved[b]] * (a == b ? 1 - share : 1);
    return !miqp__stopped(s) && miqp__cholesky(s, scratch, count, 0) == count;
}

static miqp_real miqp__measure_convexity(miqp__search *s, miqp_real *scratch, int *curved)
{
    /* With a unit diagonal the factorisation errs by n times `error`, so half of `spare` is left. */
    miqp_real error = miqp__cholesky_error(s->model->n);
    miqp_real spare = miqp__max(miqp__sqrt(error), MIQP__R(s->model->n + 2) * error);
    if (miqp__is_convex_by(s, spare, scratch, curved))
        return spare / 2;
    if (miqp__is_convex_by(s, -error, scratch, curved))
        return 0;

    miqp_real share = MIQP__NEARLY_CONVEX;
    if (MIQP__IS_SMALL || !miqp__is_convex_by(s, -share, scratch, curved))
        return -MIQP__INF;
    for (int shrink = 16; shrink > 1; shrink /= 2)
        while (share > 4 * error &&
               miqp__is_convex_by(s, -share / MIQP__R(shrink), scratch, curved))
            share /= MIQP__R(shrink);
    return -share - 2 * error;
}

/* Measures it unless the search knows it. The scratch is n by n reals, and n ints. */
static miqp_real miqp__convexity(miqp__search *s, miqp_real *scratch, int *curved)
{
    if (s->convexity == MIQP__INF)
        s->convexity = miqp__measure_convexity(s, scratch, curved);
    return s->convexity;
}

/* [SECTION qp] ----------------------------------------------------------------------------------
 *
 *     minimise  1/2 x'Qx + c'x + constant    subject to  lower_k <= a_k'x <= upper_k
 *
 * for a positive semidefinite Q, which may be zero. The first n constraints are the bounds, and the
 * rows follow. The method holds some of them at a level, and keeps a basis of n directions that are
 * conjugate in Q (Best, "Equivalence of some quadratic programming algorithms"):
 *
 *     held    v_j changes the j-th held constraint by 1 and no other; its multiplier is v_j'(Qx + c)
 *     free    z_j changes no held constraint;    z_i'Q z_j = [i = j],    v_i'Q z_j = 0
 *
 * A direction without curvature is never free. So nothing is regularised, and for Q = 0 this is the
 * inverse of a simplex basis. Equalities come first and are frozen: the later directions span their
 * null space, and no update touches them again.
 *
 * Lengths are measured with a weight for each variable, so that no tolerance depends on units.
 */

#ifdef MIQP_FLOAT
#define MIQP__QP_NOISE (4 * MIQP__EPSILON) /* relative size of what may be rounding alone */
#define MIQP__QP_PIVOT 1e-4f               /* relative size of a pivot that is safe */
#define MIQP__QP_SLACK 1e-5f               /* how far a constraint may be missed */
#define MIQP__QP_REACH 16                  /* how far "far" is */
#else
#define MIQP__QP_NOISE (32 * MIQP__EPSILON)
#define MIQP__QP_PIVOT 1e-7
#define MIQP__QP_SLACK 1e-9
#define MIQP__QP_REACH 1024
#endif

enum { MIQP__INACTIVE, MIQP__WORKING, MIQP__EQUALITY }; /* the states of a constraint */

typedef struct {
    miqp_real *v;
    int from, to; /* v is 0 outside these whole packs */
    miqp_real length;
    miqp_real rate; /* how fast the step at hand uses up the multiplier */
    miqp_real multiplier, level;
    int constraint;
    int side; /* 1 at the lower side, where the multiplier is >= 0; -1 at the upper; 0 between */
} miqp__direction;

typedef struct {
    /* The problem, which the caller fills in. Q is symmetric, and A lists no zeros. */
    int n, m;
    const miqp_real *Q, *c;
    miqp__matrix A;
    miqp_real constant;
    miqp_real *lower, *upper;    /* n + m each */
    const miqp_real *side_error; /* optional: the proof lets each row's sides be off by this */
    miqp_real convexity;         /* optional: Q - convexity Diag(Q) is semidefinite too */
    int is_stale;                /* to be set when c has changed */

    /* The answer. Qx + c = sum y_k a_k, and f(z) >= bound at every feasible z. */
    miqp_real *x, *y, value, bound;
    miqp__direction step; /* scratch, and the ray of an unbounded problem */

    /* What is known of the data. */
    miqp__matrix hessian; /* Q, with its nonzeros listed */
    miqp_real *weight;    /* of each variable */
    miqp_real *norm;      /* of each constraint */
    miqp_real
        *tolerance; /* by how much each may be violated; `slack` is that, as raised in a pass */
    miqp_real *slack;
    miqp_real largest_curvature, least_pivot, dual_noise;

    /* The basis: the equalities, the rest of the working set, and then the free directions. */
    miqp__direction *directions;
    miqp_real *store;
    unsigned char *state;
    int width, equality_end, working_end, updates;
    int is_factored, is_lost; /* lost: the last solve failed, and its end is no start */

    /* Scratch: a vector; and for each variable a slope as a sum, with the size of its terms. */
    miqp_real *work, *size;
    miqp__sum *sums;
    long long cost; /* not yet charged */
} miqp__qp;

/* Room for up to n variables and m rows. */
static void miqp__qp_layout(miqp__qp *qp, miqp__arena *arena, int n, int m)
{
    int width = miqp__round_up_to_lanes(n);
    memset(qp, 0, sizeof *qp);
    qp->n = n;
    qp->m = m;
    qp->width = width;
    qp->lower = miqp__take_reals(arena, n + m, 1);
    qp->upper = miqp__take_reals(arena, n + m, 1);
    qp->y = miqp__take_reals(arena, n + m, 1);
    qp->norm = miqp__take_reals(arena, n + m, 1);
    qp->tolerance = miqp__take_reals(arena, n + m, 1);
    qp->slack = miqp__take_reals(arena, n + m, 1);
    qp->size = miqp__take_reals(arena, n, 1);
    qp->sums = MIQP__TAKE(arena, miqp__sum, n, 1);
    qp->hessian.first = miqp__take_ints(arena, n + 1);
    qp->hessian.index = MIQP__TAKE(arena, unsigned short, n, n);
    qp->state = MIQP__TAKE(arena, unsigned char, n + m, 1);
    qp->directions = MIQP__TAKE(arena, miqp__direction, n, 1);
    miqp_real *store = miqp__take_reals(arena, n + 5, width);
    if (store && width > 0) /* a pack that straddles two cache lines costs double */
        store += (0 - (uintptr_t)store) % sizeof(miqp__pack) / sizeof *store;
    if (store) {
        qp->x = store;
        qp->weight = qp->x + width;
        qp->work = qp->weight + width;
        qp->step.v = qp->work + width;
        qp->store = qp->step.v + width;
    }
}

/* The row of constraint k, which is no bound. */
static inline miqp__row miqp__qp_row(const miqp__qp *qp, int k)
{
    return miqp__row_of(&qp->A, k - qp->n);
}

static inline int miqp__qp_is_curved(const miqp__qp *qp, int i)
{
    return qp->hessian.first[i] < qp->hessian.first[i + 1];
}

/* a_k'v */
static inline miqp_real miqp__qp_activity(const miqp__qp *qp, int k, const miqp_real *v)
{
    return k < qp->n ? v[k] : miqp__row_dot(&qp->A, k - qp->n, v);
}

/* level - a_k'x, accurate even where the terms cancel. */
static miqp_real miqp__qp_shortfall(const miqp__qp *qp, int k, miqp_real level)
{
    miqp__sum sum = {level, 0};
    if (k < qp->n)
        return level - qp->x[k];
    miqp__row row = miqp__qp_row(qp, k);
    for (int e = 0; e < row.count; e++)
        miqp__add_product(&sum, miqp__entry(row, e), -qp->x[row.index[e]]);
    return miqp__total(sum);
}

/* Leaves Qv in work. Returns v'Qv, or 0 if rounding could account for it. */
static miqp_real miqp__qp_curvature(miqp__qp *qp, const miqp__direction *d)
{
    miqp_real diagonal = 0, error = qp->least_pivot / 4 * d->length;
    miqp__fill(qp->work, 0, qp->width);
    for (int i = d->from; i < miqp__imin(d->to, qp->n); i++) {
        if (d->v[i] == 0 || !miqp__qp_is_curved(qp, i))
            continue;
        miqp__row row = miqp__row_of(&qp->hessian, i);
        diagonal += row.values[i] * d->v[i] * d->v[i];
        qp->cost += row.count;
        if (miqp__is_dense(row, qp->n))
            miqp__axpy(qp->work, d->v[i], row.values, qp->n);
        else
            for (int e = 0; e < row.count; e++)
                qp->work[row.index[e]] += d->v[i] * row.values[row.index[e]];
    }
    miqp_real curvature = miqp__dot(qp->work + d->from, d->v + d->from, d->to - d->from);
    miqp_real noise = MIQP__QP_NOISE * diagonal + qp->largest_curvature * error * error;
    return curvature > noise ? curvature : 0;
}

/* Finds weights w that give each row of |A| / w, and each column, a mean nonzero of the same size.
 * The root of Q's diagonal counts as one more row. */
static void miqp__qp_equilibrate(miqp__qp *qp)
{
    const int rounds = 6; /* tolerances need the order of magnitude, no more */
    int n = qp->n;
    miqp_real *w = qp->weight, *sum = qp->work, *count = qp->size;
    miqp__fill(w, 1, qp->width);
    for (int round = 0; round < rounds; round++) {
        miqp_real mean = 0, curved = 0;
        for (int i = 0; i < n; i++) {
            sum[i] = miqp__sqrt(miqp__abs(qp->Q[i * n + i]));
            count[i] = sum[i] > 0 ? 1 : 0;
            mean += sum[i] / w[i];
            curved += count[i];
        }
        miqp__scale(sum, mean > 0 ? curved / mean : 0, n);
        for (int k = n; k < n + qp->m; k++) {
            miqp__row row = miqp__qp_row(qp, k);
            miqp_real total = 0;
            for (int e = 0; e < row.count; e++)
                total += miqp__abs(miqp__entry(row, e)) / w[row.index[e]];
            for (int e = 0; e < row.count; e++) {
                sum[row.index[e]] += miqp__abs(miqp__entry(row, e)) * (MIQP__R(row.count) / total);
                count[row.index[e]] += 1;
            }
        }
        for (int i = 0; i < n; i++)
            w[i] = count[i] > 0 ? sum[i] / count[i] : 1;
    }
    qp->cost += 8LL * rounds * (qp->A.first[qp->m] + n);
}

/* Finds the norm and the tolerance of constraint k, which is a row. */
static void miqp__qp_measure_row(miqp__qp *qp, int k)
{
    miqp__row row = miqp__qp_row(qp, k);
    miqp_real largest = 0, norm = 0;
    for (int e = 0; e < row.count; e++) {
        int i = row.index[e];
        miqp_real a = miqp__abs(miqp__entry(row, e));
        largest = miqp__max(a, largest);
        norm = miqp__max(a * qp->norm[i], norm);
        qp->tolerance[i] = miqp__min(MIQP__QP_SLACK / a, qp->tolerance[i]); /* or a big M leaks */
    }
    qp->norm[k] = norm > 0 ? norm : 1;
    qp->tolerance[k] = MIQP__QP_SLACK * miqp__min(largest, 1);
}

/* To be called whenever n, m, Q or A have changed. */
static void miqp__qp_load(miqp__qp *qp)
{
    int n = qp->n;
    qp->hessian.values = (miqp_real *)qp->Q;
    miqp__clear_matrix(&qp->hessian, n);
    for (int i = 0; i < n; i++)
        miqp__append_row(&qp->hessian, qp->Q + i * n, NULL);
    qp->cost += (long long)(n + qp->m) * n;
    miqp__qp_equilibrate(qp);

    qp->largest_curvature = 0;
    for (int i = 0; i < n; i++) {
        qp->norm[i] = 1 / qp->weight[i];
        qp->tolerance[i] = MIQP__QP_SLACK;
        qp->largest_curvature += qp->Q[i * n + i] * qp->norm[i] * qp->norm[i];
    }
    for (int k = n; k < n + qp->m; k++)
        miqp__qp_measure_row(qp, k);
    qp->is_factored = 0;
}

/* Forgets the last solution, to start from the point of the box that is nearest to 0. Whatever is
 * an equality now gets frozen; it may still change, at the price of a factorisation. */
static void miqp__qp_reset(miqp__qp *qp)
{
    miqp__fill(qp->x, 0, qp->width);
    for (int k = 0; k < qp->n + qp->m; k++) {
        int is_at_bound = k < qp->n && (qp->lower[k] >= 0 || qp->upper[k] <= 0);
        qp->state[k] = qp->lower[k] == qp->upper[k] ? MIQP__EQUALITY
                       : is_at_bound                ? MIQP__WORKING
                                                    : MIQP__INACTIVE;
        if (k < qp->n)
            qp->x[k] = miqp__clamp(0, qp->lower[k], qp->upper[k]);
    }
    qp->is_factored = 0;
}

/* [SECTION qp updates] --------------------------------------------------------------------------
 *
 * A constraint a is described by its rates a'v_j and a'z_j. Three updates of rank one keep the
 * basis:
 *
 *     exchange   a takes the place of constraint b:  v_b /= a'v_b,  and the others lose their rate
 *     hold       a reflection leaves one free direction with a rate, and then it is an exchange
 *     release    v_b is scaled to unit curvature, and the held ones are made conjugate to it
 *
 * A direction whose rate is 0 is not touched, so sparse problems keep a sparse basis.
 */

static inline miqp_real miqp__qp_along(miqp__qp *qp, const miqp__direction *d, const miqp_real *g)
{
    qp->cost += d->to - d->from;
    return miqp__dot(d->v + d->from, g + d->from, d->to - d->from);
}

/* x += t d */
static void miqp__qp_move(miqp__qp *qp, miqp_real t, const miqp__direction *d)
{
    qp->cost += d->to - d->from;
    miqp__axpy(qp->x + d->from, t, d->v + d->from, d->to - d->from);
}

/* d += t other */
static inline void miqp__qp_combine(miqp__qp *qp, miqp__direction *d, miqp_real t,
                                    const miqp__direction *other)
{
    miqp_real *v = d->v;
    const miqp_real *u = other->v;
    int from = other->from, to = other->to;
    for (int i = from; i < to; i += MIQP__LANES)
        MIQP__STORE(v + i, MIQP__LOAD(v + i) + t * MIQP__LOAD(u + i));
    d->from = miqp__imin(d->from, from);
    d->to = miqp__imax(d->to, to);
    d->length = miqp__max(miqp__abs(t) * other->length, d->length);
    qp->cost += to - from + 4;
}

/* Finds the length of a direction anew: sums only let it grow. */
static void miqp__qp_measure(miqp__qp *qp, miqp__direction *d)
{
    miqp__pack squares = {0};
    for (int i = d->from; i < d->to; i += MIQP__LANES) {
        miqp__pack weighted = MIQP__LOAD(d->v + i) * MIQP__LOAD(qp->weight + i);
        squares += weighted * weighted;
    }
    d->length = miqp__sqrt(miqp__pack_sum(&squares));
    qp->cost += d->to - d->from;
}

static void miqp__qp_clear(const miqp__qp *qp, miqp__direction *d)
{
    miqp__fill(d->v, 0, qp->width);
    d->from = qp->width;
    d->to = 0;
    d->length = 0;
}

/* Scales a direction that is about to be added to many, and trims the noise off its ends. */
static void miqp__qp_rescale(miqp__qp *qp, miqp__direction *d, miqp_real factor)
{
    miqp_real *v = d->v;
    miqp__qp_measure(qp, d);
    miqp_real noise = MIQP__EPSILON * d->length;
    int first = d->from, last = d->to - 1;
    for (; first < last && miqp__abs(v[first]) * qp->weight[first] <= noise; first++)
        v[first] = 0;
    for (; last > first && miqp__abs(v[last]) * qp->weight[last] <= noise; last--)
        v[last] = 0;
    d->from = first / MIQP__LANES * MIQP__LANES;
    d->to = (last / MIQP__LANES + 1) * MIQP__LANES;
    for (int i = d->from; i < d->to; i += MIQP__LANES)
        MIQP__STORE(v + i, factor * MIQP__LOAD(v + i));
    d->length *= miqp__abs(factor);
    d->rate *= factor;
}

static miqp__direction *miqp__qp_swap(miqp__qp *qp, int j, int place)
{
    miqp__direction d = qp->directions[j];
    qp->directions[j] = qp->directions[place];
    qp->directions[place] = d;
    return &qp->directions[place];
}

/* Sets the rates to those of sign * a_k. */
static void miqp__qp_rates(miqp__qp *qp, int k, miqp_real sign)
{
    int count = 1, from = k, to = k + 1; /* a_k is 0 outside */
    if (k >= qp->n) {
        miqp__row row = miqp__qp_row(qp, k);
        count = row.count;
        from = count ? row.index[0] : 0;
        to = count ? row.index[count - 1] + 1 : 0;
    }
    miqp_real noise = MIQP__QP_NOISE / 4 * qp->norm[k];
    for (int j = qp->equality_end; j < qp->n; j++) {
        miqp__direction *d = &qp->directions[j];
        miqp_real rate = d->from < to && from < d->to ? miqp__qp_activity(qp, k, d->v) : 0;
        d->rate = miqp__abs(rate) > noise * d->length ? sign * rate : 0;
    }
    qp->cost += (long long)(qp->n - qp->equality_end) * (count + 2);
}

/* Gives direction b, whose rate is not 0, to constraint k; the rates are those of sign * a_k. */
static void miqp__qp_exchange(miqp__qp *qp, int b, int k, miqp_real sign)
{
    miqp__direction *pivot = &qp->directions[b];
    miqp__qp_rescale(qp, pivot, sign / pivot->rate);
    for (int j = qp->equality_end; j < qp->n; j++) {
        miqp__direction *d = &qp->directions[j];
        if (j == b || d->rate == 0)
            continue;
        miqp__qp_combine(qp, d, -sign * d->rate, pivot);
        if (k < qp->n)
            d->v[k] = 0;
    }
    pivot->constraint = k;
    qp->updates++;
}

/* Gathers all the free rates in the first free direction, and counts it as held. `step` is the sum
 * of the free directions times their rates, and `square` the sum of the squared rates. */
static void miqp__qp_reflect(miqp__qp *qp, miqp_real square)
{
    int largest = qp->working_end;
    for (int j = qp->working_end; j < qp->n; j++)
        if (miqp__abs(qp->directions[j].rate) > miqp__abs(qp->directions[largest].rate))
            largest = j;
    miqp__direction *pivot = miqp__qp_swap(qp, largest, qp->working_end++);
    miqp_real norm = pivot->rate > 0 ? miqp__sqrt(square) : -miqp__sqrt(square);
    miqp__qp_combine(qp, pivot, 1 / norm, &qp->step); /* the mirror's normal */
    miqp__qp_measure(qp, pivot);
    for (int j = qp->working_end; j < qp->n; j++) {
        miqp__direction *d = &qp->directions[j];
        if (d->rate != 0)
            miqp__qp_combine(qp, d, -d->rate / (norm + pivot->rate), pivot);
        d->rate = 0;
    }
    miqp__direction spare = *pivot;
    *pivot = qp->step;
    pivot->rate = square;
    qp->step = spare;
}

/* Frees held direction b, whose curvature has just been found. It becomes the first free one. */
static void miqp__qp_release(miqp__qp *qp, int b, miqp_real curvature)
{
    miqp__direction *z = miqp__qp_swap(qp, b, --qp->working_end);
    miqp_real scale = 1 / miqp__sqrt(curvature);
    miqp_real noise = MIQP__QP_NOISE / 4 * miqp__sqrt(qp->largest_curvature) / 8;
    qp->state[z->constraint] = MIQP__INACTIVE;
    miqp__qp_rescale(qp, z, scale);
    for (int j = qp->equality_end; j < qp->working_end; j++) {
        miqp__direction *d = &qp->directions[j];
        miqp_real overlap = scale * miqp__qp_along(qp, d, qp->work);
        if (miqp__abs(overlap) <= noise * d->length)
            continue;
        miqp__qp_combine(qp, d, -overlap, z);
        d->rate -= overlap * z->rate;
    }
    qp->updates++;
}

/* While factorising: lets row k replace a bound, if possible one that is not meant to be held. */
static void miqp__qp_install(miqp__qp *qp, int k)
{
    const miqp_real reluctance = MIQP__R(1) / 64;
    miqp_real best = 0;
    int b = -1;
    miqp__qp_rates(qp, k, 1);
    for (int j = qp->equality_end; j < qp->n; j++) {
        const miqp__direction *d = &qp->directions[j];
        if (d->rate == 0 || d->constraint >= qp->n)
            continue;
        miqp_real pivot = miqp__abs(d->rate) / (d->length * qp->norm[k]);
        miqp_real merit = qp->state[d->constraint] == MIQP__INACTIVE ? pivot : pivot * reluctance;
        if (pivot > qp->least_pivot && merit > best) {
            best = merit;
            b = j;
        }
    }
    if (b < 0) { /* it depends on the others */
        qp->state[k] = MIQP__INACTIVE;
        return;
    }
    qp->state[qp->directions[b].constraint] = MIQP__INACTIVE;
    miqp__qp_exchange(qp, b, k, 1);
    if (qp->state[k] == MIQP__EQUALITY)
        miqp__qp_swap(qp, b, qp->equality_end++);
}

static int miqp__qp_charge(miqp__qp *qp, miqp__search *s)
{
    long long cost = qp->cost;
    qp->cost = 0;
    return miqp__charge(s, cost);
}

/* Builds the basis afresh, for the constraints whose state says so. Returns 0 at a limit. */
static int miqp__qp_factor(miqp__qp *qp, miqp__search *s)
{
    int n = qp->n;
    qp->equality_end = 0;
    qp->working_end = n;
    qp->step.v = qp->work + qp->width;
    for (int k = 0; k < n + qp->m; k++)
        if (qp->state[k] == MIQP__EQUALITY && qp->lower[k] != qp->upper[k])
            qp->state[k] = MIQP__WORKING;
    for (int i = 0; i < n; i++) {
        int from = i / MIQP__LANES * MIQP__LANES;
        miqp__direction unit = {
            qp->store + i * qp->width, from, from + MIQP__LANES, qp->weight[i], 0, 0, 0, i, 0};
        miqp__fill(unit.v, 0, qp->width);
        unit.v[i] = 1;
        qp->directions[i] = unit;
        if (qp->state[i] == MIQP__EQUALITY)
            miqp__qp_swap(qp, i, qp->equality_end++);
    }
    for (int state = MIQP__EQUALITY; state >= MIQP__WORKING; state--)
        for (int k = n; k < n + qp->m && miqp__qp_charge(qp, s); k++)
            if (qp->state[k] == state)
                miqp__qp_install(qp, k);
    for (int j = n - 1; j >= qp->equality_end && miqp__qp_charge(qp, s); j--) {
        miqp__direction *d = &qp->directions[j];
        miqp_real safe = MIQP__QP_PIVOT * qp->largest_curvature * d->length * d->length;
        miqp_real curvature = qp->state[d->constraint] ? 0 : miqp__qp_curvature(qp, d);
        qp->state[d->constraint] = MIQP__WORKING;
        if (curvature > safe)
            miqp__qp_release(qp, j, curvature);
    }
    for (int j = 0; j < qp->working_end; j++) {
        miqp__direction *d = &qp->directions[j];
        int k = d->constraint;
        d->level = miqp__clamp(miqp__qp_activity(qp, k, qp->x), qp->lower[k], qp->upper[k]);
        d->multiplier = 0;
    }
    qp->updates = 0;
    qp->is_stale = 1;
    return qp->is_factored = !miqp__stopped(s);
}

/* [SECTION qp proof] ----------------------------------------------------------------------------
 *
 * The basis only proposes. Take any x, and any row multipliers y whose signs pick finite sides b_k,
 * and let r = Qx + c - A'y. A convex f lies above its tangent, so at every feasible z
 *
 *     f(z) >= constant - 1/2 x'Qx + y'b + r'x + sum_i min over the bounds of r_i (z_i - x_i).
 *
 * Without the objective, a positive right side proves that there is no feasible z (Farkas). The
 * sums run in twice the precision. Between its bounds a variable should have r_i = 0, but rounding
 * leaves a little, which is dear if the bounds are far off. Curvature may absorb it; otherwise y is
 * refined to twice the precision too. Only where a bound is missing does a slope of rounding size
 * count as 0.
 */

/* Takes y times constraint k off the sums, and off their rounded copy in work. */
static void miqp__qp_subtract(miqp__qp *qp, int k, miqp_real y)
{
    if (k < qp->n) {
        qp->work[k] -= y;
        return;
    }
    miqp__row row = miqp__qp_row(qp, k);
    for (int e = 0; y != 0 && e < row.count; e++) {
        int i = row.index[e];
        miqp_real a = miqp__entry(row, e);
        miqp__add_product(&qp->sums[i], a, -y);
        qp->work[i] -= y * a;
        qp->size[i] += miqp__abs(y * a);
    }
    qp->cost += 4 * row.count;
}

/* Sets the sums to Qx + c, and `value` to f(x). Returns constant - 1/2 x'Qx. */
static miqp__sum miqp__qp_gradient(miqp__qp *qp)
{
    miqp__sum tangent = {qp->constant, 0}, value = tangent;
    for (int i = 0; i < qp->n; i++) {
        miqp__sum zero = {0, 0};
        qp->sums[i] = zero;
        qp->size[i] = miqp__abs(qp->c[i]);
    }
    for (int j = 0; j < qp->n; j++) {
        miqp__row row = miqp__row_of(&qp->hessian, j);
        for (int e = 0; qp->x[j] != 0 && e < row.count; e++) {
            int i = row.index[e];
            miqp__add_product(&qp->sums[i], row.values[i], qp->x[j]);
            qp->size[i] += miqp__abs(row.values[i] * qp->x[j]);
            qp->cost += 4;
        }
    }
    for (int i = 0; i < qp->n; i++) {
        miqp__sum *sum = &qp->sums[i];
        if (qp->x[i] != 0) {
            miqp__add_product(&tangent, sum->value, -qp->x[i] / 2);
            miqp__add_product(&value, sum->value, qp->x[i] / 2);
            miqp__add_product(&value, qp->c[i], qp->x[i]);
            tangent.error -= sum->error * qp->x[i] / 2;
            value.error += sum->error * qp->x[i] / 2;
        }
        if (qp->c[i] != 0)
            miqp__add(sum, qp->c[i]);
    }
    qp->value = miqp__total(value);
    qp->cost += 8 * qp->n;
    return tangent;
}

/* Rounds the sums into work, less the multipliers of the bounds. */
static void miqp__qp_round_sums(miqp__qp *qp)
{
    miqp__fill(qp->work, 0, qp->width);
    for (int i = 0; i < qp->n; i++)
        qp->work[i] = miqp__total(qp->sums[i]) - qp->y[i];
}

/* Subtracts the multipliers in y from the sums, and finds those of the frozen rows, last to first.
 * What is left in work would be 0 in exact arithmetic. */
static void miqp__qp_subtract_multipliers(miqp__qp *qp)
{
    int n = qp->n;
    for (int k = n; k < n + qp->m; k++)
        if (qp->y[k] != 0)
            miqp__qp_subtract(qp, k, qp->y[k]);
    miqp__qp_round_sums(qp);
    for (int j = qp->equality_end - 1; j >= 0; j--) {
        int k = qp->directions[j].constraint;
        qp->y[k] = miqp__qp_along(qp, &qp->directions[j], qp->work);
        miqp__qp_subtract(qp, k, qp->y[k]);
    }
    miqp__qp_round_sums(qp);
}

static inline miqp_real miqp__qp_side(const miqp__qp *qp, int k, miqp_real sign)
{
    return sign > 0 ? qp->lower[k] : qp->upper[k];
}

/* How far r (z - x_i) + convexity Q_ii (z - x_i)^2 / 2 can fall within the bounds of z. Towards a
 * missing bound, a slope of at most `noise` is charged up to a distance only. */
static miqp_real miqp__qp_loss(const miqp__qp *qp, int i, miqp_real r, miqp_real convexity,
                               miqp_real noise)
{
    miqp_real move = miqp__qp_side(qp, i, r) - qp->x[i];
    if (!miqp__is_finite(move) && miqp__abs(r) <= noise)
        move = (r > 0 ? -MIQP__QP_REACH : MIQP__QP_REACH) * (1 + miqp__abs(qp->x[i]));
    miqp_real loss = r == 0 ? 0 : -r * move;
    if (convexity > 0 && loss > 0 && qp->Q[i * qp->n + i] > 0)
        loss = miqp__min(r * r / (2 * convexity * qp->Q[i * qp->n + i]), loss);
    return loss;
}

/* The sum of all the variables' losses, whose slopes are in the sums. A slope is noise if it is
 * within the rounding of its own terms, or below `floor`, in weighted units. */
static miqp_real miqp__qp_losses(const miqp__qp *qp, miqp_real convexity, miqp_real floor)
{
    const miqp_real error = miqp__sum_error(qp->n + qp->m);
    miqp_real losses = 0;
    for (int i = 0; i < qp->n; i++) {
        miqp_real r = miqp__total(qp->sums[i]);
        miqp_real noise = 8 * MIQP__QP_NOISE * qp->size[i] + floor * qp->weight[i];

        /* A sum in twice the precision is off by the rounding of its own error term. */
        miqp_real doubt = qp->sums[i].error == 0 ? 0 : error * MIQP__EPSILON * qp->size[i];
        miqp_real loss = miqp__qp_loss(qp, i, r + (r > 0 ? doubt : -doubt), convexity, noise);
        if (miqp__abs(r) < doubt)
            loss = miqp__max(miqp__qp_loss(qp, i, r > 0 ? -doubt : doubt, convexity, noise), loss);
        losses += loss + error * miqp__abs(loss);
    }
    return losses;
}

/* One step of iterative refinement on the row multipliers. The corrections lie below the last digit
 * of y, so they go straight into the sums and the total. */
static void miqp__qp_refine_duals(miqp__qp *qp, miqp__sum *total)
{
    for (int j = qp->working_end - 1; j >= 0; j--) {
        int k = qp->directions[j].constraint;
        miqp_real y = qp->y[k], change = miqp__qp_along(qp, &qp->directions[j], qp->work);
        if (k < qp->n || miqp__abs(change) < miqp__abs(y)) {
            miqp__qp_subtract(qp, k, change);
            miqp__add_product(total, k < qp->n ? 0 : change,
                              k < qp->n ? 0 : miqp__qp_side(qp, k, y));
        } else { /* y was all noise, and its sign may turn */
            qp->y[k] = miqp__is_finite(miqp__qp_side(qp, k, y + change)) ? y + change : 0;
            miqp__qp_subtract(qp, k, -y);
            miqp__qp_subtract(qp, k, qp->y[k]);
        }
    }
}

/* The bound above, for the row multipliers in y and the `total` that belongs to the sums. Losses up
 * to `harmless` are not worth a refinement. Completes y with the frozen rows and with r. */
static miqp_real miqp__qp_lagrangian(miqp__qp *qp, miqp__sum total, miqp_real convexity,
                                     miqp_real harmless)
{
    int n = qp->n;
    for (int k = n; k < n + qp->m; k++)
        if (qp->y[k] != 0 && !miqp__is_finite(miqp__qp_side(qp, k, qp->y[k])))
            qp->y[k] = 0;
    miqp__qp_subtract_multipliers(qp);

    /* The bounds' part. A refined multiplier is as exact as the square of the precision, times the
     * largest term that went into any of them. */
    miqp_real losses = miqp__qp_losses(qp, convexity, 0), largest = 0, size = 0;
    if (!(losses <= harmless)) {
        for (int i = 0; i < n; i++)
            largest = miqp__max(qp->size[i] * qp->norm[i], largest);
        miqp__qp_refine_duals(qp, &total);
        losses = miqp__qp_losses(qp, convexity, 64 * MIQP__QP_NOISE * MIQP__QP_NOISE * largest);
    }

    /* y'b + r'x */
    for (int k = n; k < n + qp->m; k++)
        if (qp->y[k] != 0) {
            miqp__add_product(&total, qp->y[k], miqp__qp_side(qp, k, qp->y[k]));
            losses += qp->side_error ? 2 * miqp__abs(qp->y[k]) * qp->side_error[k - n] : 0;
        }
    for (int i = 0; i < n; i++) {
        qp->y[i] = miqp__total(qp->sums[i]);
        if (qp->x[i] != 0) {
            miqp__add_product(&total, qp->sums[i].value, qp->x[i]);
            total.error += qp->sums[i].error * qp->x[i];
            size += qp->size[i] * miqp__abs(qp->x[i]);
        }
    }

    /* The total is rounded once, and its error term once for each summand. */
    miqp_real bound = miqp__total(total) - losses;
    bound -= MIQP__EPSILON *
             (miqp__abs(bound) + miqp__abs(losses) + MIQP__R(n + qp->m + 2) * MIQP__EPSILON * size);
    qp->cost += 8 * (n + qp->m);
    return bound < MIQP__INF ? bound : -MIQP__INF;
}

static void miqp__qp_gather_multipliers(miqp__qp *qp, int from_rates)
{
    miqp__fill(qp->y, 0, qp->n + qp->m);
    for (int j = qp->equality_end; j < qp->working_end; j++) {
        const miqp__direction *d = &qp->directions[j];
        qp->y[d->constraint] = from_rates ? -d->rate : d->multiplier;
    }
}

/* Sets `value` and `bound`. Far from the origin, rounding x leaves a slope that only curvature
 * could absorb; `is_fine` takes the tangent at x plus its Newton correction, left as a sum. */
static void miqp__qp_prove(miqp__qp *qp, int is_fine, miqp_real harmless)
{
    miqp__direction *correction = &qp->step;
    for (int j = 0; j < qp->working_end; j++)
        if (qp->directions[j].constraint < qp->n)
            qp->x[qp->directions[j].constraint] = qp->directions[j].level;
    miqp__qp_gather_multipliers(qp, 0);
    miqp__sum total = miqp__qp_gradient(qp);
    if (is_fine) {
        miqp__qp_subtract_multipliers(qp);
        miqp__qp_clear(qp, correction);
        for (int j = qp->working_end; j < qp->n; j++)
            miqp__qp_combine(qp, correction, -miqp__qp_along(qp, &qp->directions[j], qp->work),
                             &qp->directions[j]);
        miqp__qp_gather_multipliers(qp, 0);
        total = miqp__qp_gradient(qp);
        miqp__qp_curvature(qp, correction);
        for (int i = 0; i < qp->n; i++) {
            qp->sums[i].error += qp->work[i];
            total.error -= qp->work[i] * (qp->x[i] + correction->v[i] / 2);
        }
    }
    qp->bound = miqp__qp_lagrangian(qp, total, is_fine ? 0 : qp->convexity, harmless);
}

/* Whether the rates of sign * a_k, which no step can raise, prove that there is no point. Sides
 * that clash only in their last digits prove nothing. */
static int miqp__qp_proves_infeasible(miqp__qp *qp, int k, miqp_real sign, miqp_real violation)
{
    miqp__sum zero = {0, 0};
    miqp__qp_gather_multipliers(qp, 1);
    qp->y[k] = sign;
    for (int i = 0; i < qp->n; i++) {
        qp->sums[i] = zero;
        qp->size[i] = 0;
    }
    miqp_real clash = miqp__qp_lagrangian(qp, zero, 0, violation / 2);
    for (int i = 0; i < qp->n; i++)
        clash -= qp->y[i] == 0 ? 0 : MIQP__EPSILON * miqp__abs(qp->y[i] * qp->x[i]);
    for (int row = qp->n; row < qp->n + qp->m; row++)
        if (qp->y[row] != 0)
            clash -= MIQP__EPSILON * miqp__abs(qp->y[row] * miqp__qp_side(qp, row, qp->y[row]));
    return clash > 0;
}

/* One step of iterative refinement, for x and the multipliers. It also brings in a new c. */
static void miqp__qp_refine(miqp__qp *qp)
{
    for (int j = 0; j < qp->working_end; j++) {
        const miqp__direction *d = &qp->directions[j];
        miqp_real shortfall = miqp__qp_shortfall(qp, d->constraint, d->level);
        if (shortfall != 0)
            miqp__qp_move(qp, shortfall, d);
    }
    miqp__qp_gather_multipliers(qp, 0);
    miqp__qp_gradient(qp);
    miqp__qp_subtract_multipliers(qp);
    for (int j = qp->equality_end; j < qp->n; j++) {
        miqp__direction *d = &qp->directions[j];
        miqp_real slope = miqp__qp_along(qp, d, qp->work);
        miqp__qp_measure(qp, d);
        if (j < qp->working_end)
            d->multiplier += slope;
        else
            miqp__qp_move(qp, -slope, d);
    }
    qp->dual_noise = 0;
    for (int i = 0; i < qp->n; i++)
        qp->dual_noise = miqp__max(MIQP__QP_NOISE / 4 * qp->size[i] * qp->norm[i], qp->dual_noise);
    qp->is_stale = 0;
}

/* [SECTION qp steps] ----------------------------------------------------------------------------
 *
 * The dual method (Goldfarb and Idnani, "A numerically stable dual method for solving strictly
 * convex quadratic programs"). x is always the minimum over the held constraints, and each
 * multiplier has the sign of its side, so f(x) is below the optimum and rises towards it.
 *
 * A violated constraint is pulled in along the free directions. That uses up multipliers; one that
 * reaches 0 is released, or if its direction is flat, exchanged as in the dual simplex method. New
 * sides are followed in the same way, from whatever was solved last. A multiplier that asks for a
 * missing side gets a distant stand-in, which recedes until it is let go or a ray shows.
 */

/* The held direction whose multiplier first reaches 0 before `*t`, which is cut to that; or -1.
 * Among near ties the largest pivot wins (Harris, "Pivot selection methods of the Devex LP code").
 */
static int miqp__qp_ratio_test(const miqp__qp *qp, miqp_real least_pivot, miqp_real *t)
{
    miqp_real limit = *t, best = 0;
    int blocker = -1;
    for (int pass = 0; pass < 2 && (pass == 0 || limit < *t); pass++)
        for (int j = qp->equality_end; j < qp->working_end; j++) {
            const miqp__direction *d = &qp->directions[j];
            miqp_real rate = d->side ? MIQP__R(d->side) * d->rate : miqp__abs(d->rate);
            if (rate <= least_pivot * d->length ||
                qp->lower[d->constraint] == qp->upper[d->constraint])
                continue;
            miqp_real left = miqp__max(MIQP__R(d->side) * d->multiplier, 0);
            if (pass == 0) {
                limit = miqp__min((left + qp->dual_noise / 4 * d->length) / rate, limit);
            } else if (left / rate <= limit && rate > best * d->length) {
                best = rate / d->length;
                blocker = j;
            }
        }
    if (blocker >= 0) {
        const miqp__direction *d = &qp->directions[blocker];
        *t = d->side ? miqp__max(d->multiplier / d->rate, 0) : 0;
    }
    return blocker;
}

static void miqp__qp_use_multipliers(miqp__qp *qp, miqp_real t)
{
    for (int j = qp->equality_end; j < qp->working_end; j++)
        qp->directions[j].multiplier -= t * qp->directions[j].rate;
    qp->cost += 8 * (qp->working_end - qp->equality_end);
}

/* Gives a held constraint the side that its multiplier asks for, and a level at most `reach`
 * further out. Returns the change of level. */
static miqp_real miqp__qp_aim(miqp__qp *qp, miqp__direction *d, miqp_real reach)
{
    int k = d->constraint;
    miqp_real old = d->level, lower = qp->lower[k], upper = qp->upper[k],
              stride = reach * qp->norm[k];
    d->level = miqp__clamp(old, lower, upper);
    d->side = d->level == lower ? 1 : d->level == upper ? -1 : 0;
    if (lower == upper || MIQP__R(d->side) * d->multiplier > 0)
        return d->level - old;
    if (miqp__abs(d->multiplier) <= qp->dual_noise * d->length) {
        d->multiplier = 0;
    } else {
        d->side = d->multiplier > 0 ? 1 : -1;
        d->level = miqp__clamp(old - MIQP__R(d->side) * stride, lower, upper);
    }
    return d->level - old;
}

/* Moves the held constraints to their sides, and releases those whose multipliers run out. */
static void miqp__qp_homotopy(miqp__qp *qp, miqp__search *s, miqp_real reach)
{
    miqp__direction *step = &qp->step;
    miqp__qp_clear(qp, step);
    for (int j = qp->equality_end; j < qp->working_end; j++) {
        miqp_real change = miqp__qp_aim(qp, &qp->directions[j], reach);
        if (change != 0)
            miqp__qp_combine(qp, step, change, &qp->directions[j]);
    }
    if (step->from >= step->to)
        return;
    miqp_real curvature = miqp__qp_curvature(qp, step), left = 1;
    miqp_real noise = MIQP__QP_NOISE / 4 * miqp__sqrt(curvature * qp->largest_curvature);
    for (int j = qp->equality_end; j < qp->working_end; j++) {
        miqp__direction *d = &qp->directions[j];
        d->rate = curvature > 0 ? -miqp__qp_along(qp, d, qp->work) : 0;
    }
    for (int b = 0; b >= 0;) {
        miqp_real t = left;
        b = miqp__qp_charge(qp, s) ? miqp__qp_ratio_test(qp, noise, &t) : -1;
        miqp__qp_move(qp, t, step);
        miqp__qp_use_multipliers(qp, t);
        left -= t;
        curvature = b >= 0 ? miqp__qp_curvature(qp, &qp->directions[b]) : 0;
        if (curvature > 0) {
            miqp__qp_release(qp, b, curvature);
            miqp__qp_combine(qp, step, qp->directions[qp->working_end].rate,
                             &qp->directions[qp->working_end]);
        } else if (b >= 0) {
            qp->directions[b].rate = 0; /* along a flat direction the slope cannot change */
        }
    }
}

/* Sets `step` to the free directions times their rates, and returns the sum of the squared rates:
 * how fast the step closes the violation. Returns 0 if no rate makes a pivot. */
static miqp_real miqp__qp_free_step(miqp__qp *qp, miqp_real least_pivot)
{
    miqp_real square = 0;
    int has_pivot = 0;
    miqp__qp_clear(qp, &qp->step);
    for (int j = qp->working_end; j < qp->n; j++)
        has_pivot |= miqp__abs(qp->directions[j].rate) > least_pivot * qp->directions[j].length;
    for (int j = qp->working_end; has_pivot && j < qp->n; j++) {
        const miqp__direction *d = &qp->directions[j];
        square += d->rate * d->rate;
        if (d->rate != 0)
            miqp__qp_combine(qp, &qp->step, d->rate, d);
    }
    return square;
}

/* Raises sign * a_k'x by `violation` and holds it there. Returns 0 if nothing can raise it. */
static int miqp__qp_add_constraint(miqp__qp *qp, miqp__search *s, int k, miqp_real sign,
                                   miqp_real violation)
{
    miqp_real least_pivot = qp->least_pivot * qp->norm[k], multiplier = 0;
    int b = -1;
    miqp__qp_rates(qp, k, sign);
    miqp_real square = miqp__qp_free_step(qp, least_pivot);
    for (;;) {
        miqp_real t = square > 0 ? miqp__max(violation, 0) / square : MIQP__INF;
        b = miqp__qp_ratio_test(qp, least_pivot, &t);
        if (!(t < MIQP__INF) || !miqp__qp_charge(qp, s)) {
            miqp__qp_use_multipliers(qp, -multiplier);
            qp->is_stale |= square > 0;
            return 0;
        }
        if (square > 0)
            miqp__qp_move(qp, t, &qp->step);
        miqp__qp_use_multipliers(qp, t);
        multiplier += t;
        qp->value += t * (violation - t * square / 2);
        violation -= t * square;
        if (b < 0) {
            b = qp->working_end;
            miqp__qp_reflect(qp, square);
            break;
        }
        miqp_real curvature = miqp__qp_curvature(qp, &qp->directions[b]);
        if (curvature == 0) {
            miqp__qp_move(qp, violation / qp->directions[b].rate, &qp->directions[b]);
            qp->state[qp->directions[b].constraint] = MIQP__INACTIVE;
            break;
        }
        miqp__qp_release(qp, b, curvature);
        const miqp__direction *z = &qp->directions[qp->working_end];
        if (square == 0) { /* the other free rates were too small to count, until now */
            square = miqp__qp_free_step(qp, 0);
        } else {
            miqp__qp_combine(qp, &qp->step, z->rate, z);
            square += z->rate * z->rate;
        }
    }
    miqp__qp_exchange(qp, b, k, sign);
    qp->state[k] = MIQP__WORKING;
    qp->directions[b].multiplier = sign * multiplier;
    qp->directions[b].side = (int)sign;
    qp->directions[b].level = miqp__qp_side(qp, k, sign);
    return 1;
}

/* The idle constraint that is violated most, or -1. The violation is negative above the upper side.
 */
static int miqp__qp_most_violated(miqp__qp *qp, miqp_real *violation)
{
    miqp_real worst = 0;
    int chosen = -1;
    for (int k = 0; k < qp->n + qp->m; k++) {
        if (qp->state[k] != MIQP__INACTIVE)
            continue;
        miqp_real activity = miqp__qp_activity(qp, k, qp->x);
        miqp_real below = qp->lower[k] - activity, miss = miqp__max(below, activity - qp->upper[k]);
        if (!(miss > qp->slack[k]))
            continue;
        miqp_real merit = miss * miss / qp->norm[k]; /* between the caller's units and ours */
        if (merit > worst) {
            worst = merit;
            chosen = k;
            *violation = below > 0 ? miss : -miss;
        }
    }
    qp->cost += 2 * (qp->n + qp->m) + qp->A.first[qp->m];
    return chosen;
}

/* |a_k|'|v| */
static miqp_real miqp__qp_gross_activity(const miqp__qp *qp, int k, const miqp_real *v)
{
    if (k < qp->n)
        return miqp__abs(v[k]);
    miqp__row row = miqp__qp_row(qp, k);
    miqp_real size = 0;
    for (int e = 0; e < row.count; e++)
        size += miqp__abs(miqp__entry(row, e) * v[row.index[e]]);
    return size;
}

/* What rounding x to the nearest numbers can do to a_k'x. */
static miqp_real miqp__qp_rounding_of_activity(const miqp__qp *qp, int k)
{
    return MIQP__EPSILON * miqp__qp_gross_activity(qp, k, qp->x);
}

/* Breaks the ties among the multipliers, so that steps of length 0 cannot cycle. That changes c by
 * a little, which the next refinement takes back. */
static void miqp__qp_perturb_costs(miqp__qp *qp, miqp__search *s)
{
    miqp_real size = qp->dual_noise > 0 ? MIQP__QP_REACH * qp->dual_noise : MIQP__EPSILON;
    for (int j = qp->equality_end; j < qp->working_end; j++) {
        miqp__direction *d = &qp->directions[j];
        d->multiplier += MIQP__R(d->side) * size * d->length * (1 + miqp__uniform(&s->random));
    }
}

/* Pulls in constraints until none is violated, or the estimate in `value` reaches the cutoff. */
static miqp_status miqp__qp_iterate(miqp__qp *qp, miqp__search *s, miqp_real cutoff)
{
    const miqp_real patience = MIQP__TOLERANCE / MIQP__QP_SLACK / 2;
    int total = qp->n + qp->m, stalled = 0;
    for (int steps = 0; steps < 4 * total + 64; steps++) {
        miqp_real violation = 0, before = qp->value;
        if (qp->value >= cutoff)
            return MIQP_CUTOFF;
        int k = miqp__qp_most_violated(qp, &violation);
        if (k < 0)
            return MIQP_OPTIMAL;
        miqp_real sign = violation > 0 ? 1 : -1, miss = miqp__abs(violation);
        int is_slight = miss <= 2 * miqp__qp_rounding_of_activity(qp, k);
        if (!is_slight && !miqp__qp_add_constraint(qp, s, k, sign, miss)) {
            if (miqp__stopped(s))
                break;
            if (miss > patience * qp->tolerance[k])
                return miqp__qp_proves_infeasible(qp, k, sign, miss) ? MIQP_INFEASIBLE
                                                                     : MIQP_NUMERICAL;
            is_slight = 1;
        }
        if (is_slight)
            qp->slack[k] = MIQP__R(1.25) * miss;
        stalled = qp->value > before ? 0 : stalled + 1;
        if (stalled > (qp->n - qp->equality_end) / 2 + 16) {
            miqp__qp_perturb_costs(qp, s);
            stalled = 0;
        }
    }
    return MIQP_NUMERICAL;
}

/* Whether f falls for ever along `step`, with no constraint in the way, once its entries below the
 * share `noise` of its length are cleared. A sum counts as 0 only if its own terms cancel. */
static int miqp__qp_is_clean_ray(miqp__qp *qp, miqp_real noise)
{
    const miqp_real cancelled = MIQP__QP_NOISE / 2;
    miqp_real *v = qp->step.v, slope_size = 0;
    for (int i = 0; i < qp->n; i++)
        v[i] = miqp__abs(v[i]) > noise * qp->step.length * qp->norm[i] ? v[i] : 0;
    for (int k = 0; k < qp->n + qp->m; k++) {
        miqp_real rate = miqp__qp_activity(qp, k, v);
        if (miqp__abs(rate) > cancelled * miqp__qp_gross_activity(qp, k, v) &&
            miqp__is_finite(miqp__qp_side(qp, k, -rate)))
            return 0;
    }
    miqp_real diagonal = 0;
    for (int i = 0; i < qp->n; i++) {
        diagonal += qp->Q[i * qp->n + i] * v[i] * v[i];
        slope_size += miqp__abs(qp->c[i] * v[i]);
    }

    /* An error in a flat direction shows in its curvature only squared. */
    return miqp__quadratic(qp->Q, NULL, 0, v, qp->n) <= MIQP__EPSILON * MIQP__QP_PIVOT * diagonal &&
           miqp__dot(qp->c, v, qp->n) < -MIQP__QP_NOISE * slope_size;
}

static int miqp__qp_is_ray(miqp__qp *qp)
{
    miqp__qp_measure(qp, &qp->step);
    return miqp__qp_is_clean_ray(qp, 4 * MIQP__QP_NOISE) ||
           miqp__qp_is_clean_ray(qp, MIQP__QP_PIVOT);
}

/* Sets `step` to the way in which the stand-ins for missing sides recede. Returns whether any held
 * constraint presses on a stand-in. */
static int miqp__qp_recede(miqp__qp *qp)
{
    int is_pressed = 0;
    miqp__qp_clear(qp, &qp->step);
    for (int j = 0; j < qp->working_end; j++) {
        miqp__direction *d = &qp->directions[j];
        miqp_real side = miqp__qp_side(qp, d->constraint, MIQP__R(d->side));
        int presses = d->level != side && MIQP__R(d->side) * d->multiplier > 0;
        is_pressed |= presses;
        d->rate =
            presses && !miqp__is_finite(side) ? -MIQP__R(d->side) * qp->norm[d->constraint] : 0;
    }
    for (int pass = 0; is_pressed && pass < 2; pass++) /* the second refines the first */
        for (int j = 0; j < qp->working_end; j++) {
            const miqp__direction *d = &qp->directions[j];
            miqp__qp_combine(qp, &qp->step,
                             d->rate - miqp__qp_activity(qp, d->constraint, qp->step.v), d);
        }
    return is_pressed;
}

/* Whether x has stayed on the held constraints. */
static int miqp__qp_is_on_track(const miqp__qp *qp)
{
    for (int j = 0; j < qp->working_end; j++) {
        int k = qp->directions[j].constraint;
        miqp_real miss = miqp__abs(miqp__qp_activity(qp, k, qp->x) - qp->directions[j].level);
        if (!(miss <= qp->slack[k] || miss <= 2 * miqp__qp_rounding_of_activity(qp, k)))
            return 0;
    }
    return 1;
}

/* Notes what has become of the frozen constraints since the last solve. */
static void miqp__qp_review(miqp__qp *qp)
{
    if (qp->is_lost)
        miqp__qp_reset(qp);
    qp->is_lost = 0;
    qp->is_factored &= qp->updates < 4 * qp->n + 64; /* rounding errors pile up */
    for (int j = 0; qp->is_factored && j < qp->equality_end; j++) {
        miqp__direction *d = &qp->directions[j];
        qp->is_factored = qp->lower[d->constraint] == qp->upper[d->constraint];
        qp->is_stale |= d->level != qp->lower[d->constraint];
        d->level = qp->lower[d->constraint];
    }
}

/* One pass of the method, from any basis. A `care` below 1 tightens what counts as noise. */
static miqp_status miqp__qp_pass(miqp__qp *qp, miqp__search *s, miqp_real cutoff, miqp_real reach,
                                 miqp_real care)
{
    miqp__direction point = {qp->x, 0, qp->width, 0, 0, 0, 0, 0, 0};
    if (qp->is_stale) {
        miqp__qp_refine(qp);
        qp->dual_noise *= care;
    }
    miqp__copy(qp->slack, qp->tolerance, qp->n + qp->m);
    miqp__qp_homotopy(qp, s, reach);
    qp->value = miqp__qp_curvature(qp, &point) / 2 + miqp__dot(qp->c, qp->x, qp->n) + qp->constant;
    return miqp__qp_iterate(qp, s, cutoff);
}

/* A pass that fails its checks is repaired in three grades, of which the third starts the next
 * round with less left to chance. */
typedef enum { MIQP__REFINE, MIQP__REFINE_FINELY, MIQP__REFACTOR } miqp__repair;

enum {
    MIQP__REPAIR_ROUNDS = 5,
    MIQP__COLD_ROUND = 2,        /* this round forgets the working set */
    MIQP__CARE_GROWTH = 32,      /* each other one divides the pivot and noise thresholds by this */
    MIQP__ARTIFICIAL_GROWTH = 16 /* of the distance to an artificial bound that is in the way */
};

typedef struct {
    int round, failures; /* failed passes in this round, which is the next repair's grade */
    miqp_real care;      /* the factor on those thresholds */
} miqp__recovery;

/* Repairs the basis after a failed pass. If the method was stuck, refinement cannot help. */
static void miqp__qp_repair(miqp__qp *qp, miqp__recovery *r, int was_stuck)
{
    miqp__repair repair = was_stuck ? MIQP__REFACTOR : (miqp__repair)r->failures;
    r->failures = repair == MIQP__REFACTOR ? 0 : r->failures + 1;
    r->round += repair == MIQP__REFACTOR;
    if ((repair == MIQP__REFACTOR && r->round == MIQP__COLD_ROUND) || !miqp__is_finite(qp->value)) {
        miqp__qp_reset(qp);
    } else if (repair == MIQP__REFACTOR) {
        qp->is_factored = 0;
        r->care /= MIQP__R(MIQP__CARE_GROWTH);
    }
}

/* Solves from where the last solve ended; the sides may have changed, but must not be crossed.
 * `bound` is proven whatever comes back: MIQP_OPTIMAL, MIQP_INFEASIBLE, MIQP_UNBOUNDED (from x
 * along `step`), MIQP_CUTOFF once the bound reaches the cutoff, MIQP_STOPPED or MIQP_NUMERICAL. */
static miqp_status miqp__qp_solve(miqp__qp *qp, miqp__search *s, miqp_real cutoff)
{
    miqp__recovery recovery = {0, 0, 1};
    miqp_real reach = MIQP__QP_REACH; /* how far off an artificial bound is set */
    int trusts_estimate = 1, has_ray = 0;
    miqp__qp_review(qp);
    qp->bound = -MIQP__INF;
    while (recovery.round < MIQP__REPAIR_ROUNDS && reach < MIQP__HUGE) {
        /* Pivot. With a ray at hand only a feasible point is wanted, so nothing recedes. */
        qp->least_pivot = MIQP__QP_PIVOT * recovery.care;
        if (!qp->is_factored && !miqp__qp_factor(qp, s))
            return MIQP_STOPPED;
        miqp_status status = miqp__qp_pass(qp, s, trusts_estimate ? cutoff : MIQP__INF,
                                           has_ray ? 0 : reach, recovery.care);
        if (status == MIQP_INFEASIBLE) {
            qp->bound = MIQP__INF;
            return status;
        }

        /* Prove what the multipliers give. */
        miqp__qp_prove(qp, recovery.failures > MIQP__REFINE_FINELY,
                       s->options->gap / 16 * miqp__gap_base(s, qp->value));
        if (qp->bound >= cutoff)
            return MIQP_CUTOFF;
        if (!miqp__qp_charge(qp, s))
            return MIQP_STOPPED;
        if (status == MIQP_CUTOFF) {
            trusts_estimate = 0;
            continue;
        }
        miqp_real accuracy = s->options->gap / 8 * miqp__gap_base(s, qp->value);
        int is_feasible = status == MIQP_OPTIMAL && miqp__qp_is_on_track(qp);
        if (is_feasible && miqp__abs(qp->value - qp->bound) <= accuracy)
            return MIQP_OPTIMAL;

        /* The proof falls short: an artificial bound is in the way, or rounding. */
        int is_pressed = miqp__qp_recede(qp);
        has_ray = is_pressed && status == MIQP_OPTIMAL && miqp__qp_is_ray(qp);
        if (has_ray && is_feasible)
            return MIQP_UNBOUNDED;
        qp->is_stale = 1;
        if (is_pressed && !has_ray)
            reach *= MIQP__R(MIQP__ARTIFICIAL_GROWTH);
        if (!is_pressed || has_ray || status != MIQP_OPTIMAL)
            miqp__qp_repair(qp, &recovery, status != MIQP_OPTIMAL);
    }
    qp->is_lost = 1;
    return MIQP_NUMERICAL;
}

/* [SECTION local solver] ------------------------------------------------------------------------
 *
 * Sequential quadratic programming, for the variables that a box leaves free. At x, with the row
 * multipliers y, the step d solves the convex problem
 *
 *     minimise  g'd + 1/2 d'Hd    subject to the box, and the rows linearised at x
 *
 * where H is the Hessian of f - y'rows, made semidefinite. The first remedy adds the squared
 * normals of the constraints that were active: that does not change a step which stays on them, so
 * Newton's convergence is kept. The second adds a multiple of I. A step must lower f plus the
 * weighted misses of the rows. If it fails for their curvature, it is solved again with the sides
 * corrected for that, and only then shortened (Nocedal and Wright, "Numerical Optimization",
 * chapter 18).
 */

enum {
    MIQP__LOCAL_STEPS = 60,
    MIQP__HALVINGS = 12, /* of one step */
    MIQP__FINER = 256    /* than the gap and the tolerance: how far the steps converge */
};

typedef struct {
    miqp__qp qp;
    miqp_real *H, *factor, *c;
    int *variables, *place, *rows;    /* the QP's variables, their inverse, and its rows */
    miqp_real *activity, *y, *weight; /* of the QP's rows */
    miqp_real *trial, *step, *row; /* row is scratch for one of the Jacobian, which is the QP's A */
    miqp_real damping;             /* the multiple of I, which grows when steps are cut */
} miqp__local;

/* Room for n free variables of the model. */
static void miqp__local_layout(miqp__local *l, const miqp__model *model, int n, miqp__arena *arena)
{
    int m = n ? model->m : 0;
    miqp__qp_layout(&l->qp, arena, n, m);
    miqp__matrix_layout(&l->qp.A, arena, m, n, miqp__imin(model->entry_count, m * n), NULL);
    l->qp.Q = l->H = miqp__take_reals(arena, n, n);
    l->row = miqp__take_reals(arena, n, 1);
    l->qp.c = l->c = miqp__take_reals(arena, n, 1);
    l->factor = miqp__take_reals(arena, n, n);
    l->variables = miqp__take_ints(arena, n);
    l->place = miqp__take_ints(arena, model->n);
    l->rows = miqp__take_ints(arena, m);
    l->activity = miqp__take_reals(arena, m, 1);
    l->y = miqp__take_reals(arena, n + m, 1);
    l->weight = miqp__take_reals(arena, m, 1);
    l->trial = miqp__take_reals(arena, model->n, 1);
    l->step = miqp__take_reals(arena, n, 1);
}

/* Lists the free variables and their rows. Returns 0 if moving them is of no use. */
static int miqp__local_select(miqp__local *l, const miqp__model *model, const miqp_real *x,
                              const miqp_real *lower, const miqp_real *upper)
{
    int n = 0, m = 0;
    for (int i = 0; i < model->n; i++) {
        l->place[i] = lower[i] < upper[i] ? n : -1;
        if (lower[i] < upper[i])
            l->variables[n++] = i;
    }
    for (int k = 0; k < model->m && n > 0; k++) {
        miqp__row row = miqp__row_of(&model->A, k);
        int e = 0;
        while (e < row.count && l->place[row.index[e]] < 0)
            e++;
        if (e < row.count)
            l->rows[m++] = k;
        else if (!miqp__meets_row(model, k, x))
            return 0;
    }
    l->qp.n = n;
    l->qp.m = m;
    l->damping = 0;
    miqp__fill(l->y, 0, n + m);
    miqp__fill(l->weight, 0, m);
    miqp__fill(l->step, 0, n);
    return n > 0;
}

/* Fills in g, H, the rows' values and their Jacobian J. */
static void miqp__linearise(miqp__local *l, const miqp__model *model, const miqp_real *x)
{
    int n = l->qp.n;
    for (int a = 0; a < n; a++) {
        const miqp_real *row = model->Q + l->variables[a] * model->n;
        l->c[a] = model->c[l->variables[a]] + miqp__dot(row, x, model->n);
        for (int b = 0; b < n; b++)
            l->H[a * n + b] = row[l->variables[b]];
    }
    miqp__clear_matrix(&l->qp.A, n);
    for (int r = 0; r < l->qp.m; r++) {
        int k = l->rows[r];
        miqp__row row = miqp__row_of(&model->A, k);
        miqp_real *J = l->row, y = l->y[n + r];
        l->activity[r] = miqp__row_value(model, k, x);
        miqp__fill(J, 0, n);
        for (int e = 0; e < row.count; e++)
            if (l->place[row.index[e]] >= 0)
                J[l->place[row.index[e]]] = miqp__entry(row, e);
        for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++) {
            const miqp__term *term = &model->terms[t];
            int a = l->place[term->i], b = l->place[term->j];
            if (a >= 0)
                J[a] += term->value * x[term->j];
            if (b >= 0)
                J[b] += term->value * x[term->i];
            if (a >= 0 && b >= 0 && y != 0) {
                l->H[a * n + b] -= y * term->value;
                l->H[b * n + a] -= y * term->value;
            }
        }
        miqp__append_row(&l->qp.A, J, NULL);
    }
    l->qp.cost += (long long)n * (model->n + n + l->qp.m) + 8LL * model->term_count;
}

static int miqp__local_is_convex(miqp__local *l, miqp__search *s, miqp_real shift)
{
    int n = l->qp.n;
    miqp__copy(l->factor, l->H, n * n);
    for (int a = 0; a < n; a++)
        l->factor[a * n + a] += shift;
    return miqp__cholesky(s, l->factor, n, 0) == n;
}

/* Adds strength (a'd - shortfall)^2 / (2 a'a) for each active constraint a. */
static void miqp__augment_hessian(miqp__local *l, const miqp__model *model, miqp_real strength)
{
    int n = l->qp.n;
    for (int a = 0; a < n; a++)
        l->H[a * n + a] += l->y[a] != 0 ? strength : 0;
    for (int r = 0; r < l->qp.m; r++) {
        miqp_real *J = l->row;
        miqp__fill(J, 0, n);
        miqp__add_row(J, 1, &l->qp.A, r);
        miqp_real lower = model->row_lower[l->rows[r]], upper = model->row_upper[l->rows[r]];
        miqp_real scale = strength / miqp__dot(J, J, n), side = l->y[n + r] > 0 ? lower : upper;
        if ((l->y[n + r] == 0 && lower < upper) || !miqp__is_finite(scale * side))
            continue;
        miqp__axpy(l->c, scale * (l->activity[r] - side), J, n);
        for (int a = 0; a < n; a++)
            for (int b = 0; b <= a && J[a] != 0; b++)
                l->H[b * n + a] = l->H[a * n + b] += scale * J[a] * J[b];
        l->qp.cost += (long long)n * n / 2;
    }
}

/* Makes H semidefinite, and damps it. */
static void miqp__modify_hessian(miqp__local *l, miqp__search *s)
{
    const miqp_real stiffness = 16, least_shift = MIQP__R(1.0 / 1024); /* in units of H's entries */
    int n = l->qp.n;
    miqp_real size = miqp__largest(l->H, n * n), shift = l->damping;
    miqp_real noise = miqp__cholesky_error(n) * size;
    if (size > 0 && !miqp__local_is_convex(l, s, shift + noise)) {
        miqp__augment_hessian(l, s->model, stiffness * size);
        while (!miqp__local_is_convex(l, s, shift + noise) && !miqp__stopped(s) &&
               shift < MIQP__HUGE)
            shift = miqp__max(4 * shift, least_shift * size);
    }
    for (int a = 0; a < n; a++)
        l->H[a * n + a] += shift;
}

/* Solves for the step. If the linearised rows clash, it asks for only a share of their shortfalls.
 * A `correction` takes the rows' curvature along the last step into account. */
static miqp_status miqp__local_step(miqp__local *l, miqp__search *s, int is_correction,
                                    int is_first)
{
    const miqp__model *model = s->model;
    miqp__qp *qp = &l->qp;
    miqp_status status = MIQP_INFEASIBLE;
    int n = qp->n, attempts = model->term_count && !is_correction ? 4 : 1;
    for (int attempt = 0; attempt < attempts && status == MIQP_INFEASIBLE; attempt++) {
        for (int r = 0; r < qp->m; r++) {
            int k = l->rows[r];
            miqp_real value = is_correction ? miqp__row_value(model, k, l->trial) -
                                                  miqp__row_dot(&qp->A, r, l->step)
                                            : l->activity[r];
            miqp_real shortfall =
                miqp__clamp(value, model->row_lower[k], model->row_upper[k]) - value;
            value += shortfall * (1 - 1 / MIQP__R(1 << 2 * attempt));
            qp->lower[n + r] = model->row_lower[k] - value;
            qp->upper[n + r] = model->row_upper[k] - value;
        }
        if (is_first)
            miqp__qp_reset(qp);
        status = miqp__qp_solve(qp, s, MIQP__INF);
    }
    return status;
}

/* Moves x by a share of the step into `trial`, and returns f plus the weighted misses there. Sets
 * *worst to the largest miss, in tolerances. */
static miqp_real miqp__merit(miqp__local *l, const miqp__model *model, const miqp__box *box,
                             const miqp_real *x, const miqp_real *step, miqp_real share,
                             miqp_real *worst)
{
    miqp_real merit = model->constant;
    miqp__copy(l->trial, x, model->n);
    for (int a = 0; a < l->qp.n; a++) {
        int i = l->variables[a];
        miqp_real t = share * step[a];
        l->trial[i] = t <= l->qp.lower[a]   ? box->lower[i]
                      : t >= l->qp.upper[a] ? box->upper[i]
                                            : x[i] + t;
    }
    for (int i = 0; i < model->n; i++)
        merit += l->trial[i] *
                 (model->c[i] + miqp__dot(model->Q + i * model->n, l->trial, model->n) / 2);
    *worst = 0;
    for (int r = 0; r < l->qp.m; r++) {
        int k = l->rows[r];
        miqp_real value = miqp__row_value(model, k, l->trial);
        miqp_real miss =
            miqp__abs(miqp__clamp(value, model->row_lower[k], model->row_upper[k]) - value);
        merit += l->weight[r] * miss;
        *worst = miqp__max(miss / model->row_tolerance[k], *worst);
    }
    l->qp.cost += (long long)model->n * model->n + model->entry_count + 2LL * model->term_count;
    return merit;
}

/* Takes as much of the QP's step as gains. Returns whether more steps are called for. */
static int miqp__local_advance(miqp__local *l, miqp__search *s, const miqp__box *box, miqp_real *x)
{
    const miqp__model *model = s->model;
    int n = l->qp.n, halvings = 0;
    miqp_real worst, worst_before, steepest = miqp__largest(l->c, n) + s->gap_floor;
    miqp__copy(l->step, l->qp.x, n);
    for (int k = 0; k < n + l->qp.m; k++)
        l->y[k] = l->qp.state[k] == MIQP__INACTIVE ? 0 : l->qp.y[k];
    for (int r = 0; r < l->qp.m; r++) {
        miqp_real least = 2 * miqp__abs(l->y[n + r]) + s->gap_floor / 1024 / l->qp.norm[n + r];
        l->weight[r] = miqp__max((l->weight[r] + least) / 2, least);
    }
    miqp_real before = miqp__merit(l, model, box, x, l->step, 0, &worst_before);
    miqp_real after = miqp__merit(l, model, box, x, l->step, 1, &worst);
    miqp_real accuracy = s->options->gap / MIQP__R(MIQP__FINER) * miqp__gap_base(s, before);
    if (!(after <= before + accuracy) && model->term_count &&
        miqp__local_step(l, s, 1, 0) == MIQP_OPTIMAL)
        after = miqp__merit(l, model, box, x, l->qp.x, 1, &worst);
    while (!(after <= before + accuracy) && ++halvings <= MIQP__HALVINGS)
        after = miqp__merit(l, model, box, x, l->step, 1 / MIQP__R(1 << halvings), &worst);
    if (halvings <= MIQP__HALVINGS)
        miqp__copy(x, l->trial, model->n);
    miqp_real length = miqp__largest(l->step, n);
    l->damping = halvings
                     ? miqp__max(2 * l->damping, MIQP__R(1 << halvings) * steepest / length / 16)
                     : l->damping / 8;
    if (miqp__abs(before - after) > accuracy && halvings <= MIQP__HALVINGS)
        return length > 0;
    return length > 0 && worst * MIQP__R(MIQP__FINER) > 1 &&
           (worst < worst_before / 2 || worst_before > 1);
}

/* Moves x, which lies in the box, towards a local optimum. It may end at a point that misses rows.
 * Returns 0 if x ran off towards infinity; `step` then shows the way. */
static int miqp__solve_locally(miqp__local *l, miqp__search *s, miqp_real *x, miqp_real *lower,
                               miqp_real *upper)
{
    miqp__qp *qp = &l->qp;
    miqp__box box = miqp__box_of(s, lower, upper);
    int goes_on = miqp__local_select(l, s->model, x, lower, upper);
    for (int steps = 0; goes_on && steps < MIQP__LOCAL_STEPS && !miqp__stopped(s); steps++) {
        miqp__linearise(l, s->model, x);
        miqp__modify_hessian(l, s);
        for (int a = 0; a < qp->n; a++) {
            qp->lower[a] = lower[l->variables[a]] - x[l->variables[a]];
            qp->upper[a] = upper[l->variables[a]] - x[l->variables[a]];
            qp->x[a] = 0;
        }
        miqp__qp_load(qp);
        qp->is_stale = 1;
        miqp_status status = miqp__local_step(l, s, 0, steps == 0);
        if (status == MIQP_UNBOUNDED && !s->model->term_count) {
            miqp__copy(l->step, qp->step.v, qp->n);
            return 0;
        }
        if (status == MIQP_UNBOUNDED)
            l->damping = miqp__max(4 * l->damping, miqp__largest(l->c, qp->n) /
                                                       (1 + miqp__largest(x, s->model->n)));
        else
            goes_on = (status == MIQP_OPTIMAL || status == MIQP_NUMERICAL) &&
                      miqp__local_advance(l, s, &box, x);
        if (goes_on && miqp__largest(l->step, qp->n) >= MIQP__LAST_INTEGER)
            return 0;
    }
    return 1;
}

/* [SECTION local search] ------------------------------------------------------------------------
 *
 * Under rows, a variable can seldom move alone. So a step is a chain: one variable is pushed to a
 * new value, each row that this breaks is repaired by the cheapest move of another variable, and so
 * on (Glover, "Ejection chains, reference structures and alternating path methods for traveling
 * salesman problems"). Under a cardinality row that is an exchange, and under assignment rows a
 * swap of four variables. Cost means
 *
 *     f(x) + sum_k weight_k (the amount by which x misses row k)
 *
 * and the best beginning of any chain is taken, even uphill. Variables that have just moved are
 * tabu for a few steps. A row's weight grows while it is broken, and all fade while none is.
 */

enum {
    MIQP__CHAIN = 8,   /* moves in a chain */
    MIQP__BROKEN = 32, /* rows that a chain remembers to repair */
    MIQP__TABU = 10,   /* the most steps that a variable rests */
    MIQP__STALL = 100  /* steps without a new best point, before some random ones */
};
#define MIQP__WEIGHT_GROWTH MIQP__R(1.2) /* in one step; these were tuned on QPLIB */
#define MIQP__WEIGHT_FADING MIQP__R(0.995)

typedef struct {
    int length, variable[MIQP__CHAIN];
    miqp_real from[MIQP__CHAIN], to[MIQP__CHAIN], cost;
} miqp__chain;

typedef struct {
    const miqp__model *model;
    miqp_real *x, *gradient, *lower, *upper;
    miqp_real *activity, *weight; /* of each row */
    miqp_real *coefficient;       /* A in the order of model->uses */
    int is_linked;
    int *first_link, *links; /* the terms that hold each variable, ascending */
    int *tabu_until, step, next_variable;
    miqp__chain chain, best_chain;
    int broken[MIQP__BROKEN], broken_count;
    long long work; /* not yet charged */
} miqp__walker;

static void miqp__walker_layout(miqp__walker *w, const miqp__model *model, miqp__arena *arena)
{
    w->x = miqp__take_reals(arena, model->n, 1);
    w->gradient = miqp__take_reals(arena, model->n, 1);
    w->lower = miqp__take_reals(arena, model->n, 1);
    w->upper = miqp__take_reals(arena, model->n, 1);
    w->activity = miqp__take_reals(arena, model->m, 1);
    w->weight = miqp__take_reals(arena, model->m, 1);
    w->coefficient = miqp__take_reals(arena, model->entry_count, 1);
    w->first_link = miqp__take_ints(arena, model->n + 1);
    w->links = MIQP__TAKE(arena, int, model->term_count, 2);
    w->tabu_until = miqp__take_ints(arena, model->n);
}

static void miqp__link_terms(miqp__walker *w)
{
    const miqp__model *model = w->model;
    const miqp__term *terms = model->terms;
    int n = model->n, count = model->first_term[model->m];
    memset(w->first_link, 0, (size_t)(n + 1) * sizeof *w->first_link);
    for (int t = 0; t < count; t++) {
        w->first_link[terms[t].i]++;
        w->first_link[terms[t].j] += terms[t].i != terms[t].j;
    }
    for (int i = 0; i < n; i++) {
        w->first_link[i + 1] += w->first_link[i];
        for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++)
            w->coefficient[u] = miqp__element(&model->A, model->uses[u], i);
    }
    for (int t = count - 1; t >= 0; t--) {
        w->links[--w->first_link[terms[t].i]] = t;
        if (terms[t].i != terms[t].j)
            w->links[--w->first_link[terms[t].j]] = t;
    }
}

/* By how much a value misses row k; 0 within the tolerance. */
static inline miqp_real miqp__miss(const miqp__model *model, int k, miqp_real value)
{
    miqp_real miss = miqp__max(model->row_lower[k] - value, value - model->row_upper[k]);
    return miss > model->row_tolerance[k] ? miss : 0;
}

/* The change of a term that holds x_i, divided by the step t that x_i takes. */
static inline miqp_real miqp__term_slope(const miqp__term *term, const miqp_real *x, int i,
                                         miqp_real t)
{
    return term->value * (term->i == term->j ? 2 * x[i] + t : x[term->i + term->j - i]);
}

/* The rows' part in the cost of moving x_i to `to`. Makes the move if asked to. */
static inline miqp_real miqp__row_cost(miqp__walker *w, int i, miqp_real to, int is_made)
{
    const miqp__model *model = w->model;
    miqp_real cost = 0, t = to - w->x[i];
    int link = w->first_link[i], last_link = w->first_link[i + 1];
    w->work += 8LL * (model->first_use[i + 1] - model->first_use[i] + last_link - link + 2);
    for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++) {
        int k = model->uses[u];
        miqp_real slope = w->coefficient[u];
        for (; link < last_link && w->links[link] < model->first_term[k + 1]; link++)
            slope += miqp__term_slope(&model->terms[w->links[link]], w->x, i, t);
        miqp_real next = w->activity[k] + t * slope, miss = miqp__miss(model, k, next);
        cost += w->weight[k] * (miss - miqp__miss(model, k, w->activity[k]));
        if (is_made) {
            w->activity[k] = next;
            if (miss > 0 && w->broken_count < MIQP__BROKEN)
                w->broken[w->broken_count++] = k;
        }
    }
    w->x[i] = is_made ? to : w->x[i];
    return cost;
}

/* The change of f if x_i moves to `to` after the chain so far, which the gradient does not hold. */
static inline miqp_real miqp__objective_cost(const miqp__walker *w, int i, miqp_real to)
{
    const miqp_real *Q = w->model->Q;
    int n = w->model->n;
    miqp_real t = to - w->x[i], slope = w->gradient[i] + Q[i * n + i] * t / 2;
    for (int a = 0; a < w->chain.length; a++)
        slope += Q[w->chain.variable[a] * n + i] * (w->chain.to[a] - w->chain.from[a]);
    return t * slope;
}

/* The first value of variable i at or beyond x_i + t, or else its bound. */
static inline miqp_real miqp__reach(const miqp__walker *w, int i, miqp_real t)
{
    miqp_real x = miqp__clamp(w->x[i] + t, w->lower[i], w->upper[i]);
    return t > 0 ? miqp__value_above(w->model, i, x) : miqp__value_below(w->model, i, x);
}

/* The variable whose move repairs row k most cheaply, or -1; and where it goes. */
static int miqp__cheapest_repair(miqp__walker *w, int k, miqp_real *destination)
{
    const miqp__model *model = w->model;
    miqp_real value = w->activity[k], least = MIQP__INF;
    miqp_real need = miqp__clamp(value, model->row_lower[k], model->row_upper[k]) - value;
    miqp_real nearly = need - (need > 0 ? 1 : -1) * model->row_tolerance[k] / 2;
    int chosen = -1;
    miqp__row row = miqp__row_of(&model->A, k);
    w->work += 4LL * row.count;
    for (int e = 0; e < row.count; e++) {
        int i = row.index[e];
        miqp_real slope = miqp__entry(row, e);
        for (int l = w->first_link[i]; miqp__is_quadratic(model, k) && l < w->first_link[i + 1];
             l++)
            if (w->links[l] >= model->first_term[k] && w->links[l] < model->first_term[k + 1])
                slope += miqp__term_slope(&model->terms[w->links[l]], w->x, i, 0);
        if (slope == 0 || w->x[i] == (slope * need > 0 ? w->upper[i] : w->lower[i]) ||
            w->tabu_until[i] > w->step)
            continue;
        miqp_real to = miqp__reach(w, i, (model->is_integer[i] ? nearly : need) / slope);
        miqp_real cost = miqp__objective_cost(w, i, to) + miqp__row_cost(w, i, to, 0);
        if (cost < least) {
            least = cost;
            chosen = i;
            *destination = to;
        }
    }
    return chosen;
}

/* Follows the chain that starts by moving x_i to `to`, notes its best beginning, and undoes it. */
static void miqp__try_chain(miqp__walker *w, int i, miqp_real to)
{
    miqp__chain *chain = &w->chain;
    int repaired = 0;
    chain->cost = 0;
    w->broken_count = 0;
    while (i >= 0) {
        chain->variable[chain->length] = i;
        chain->from[chain->length] = w->x[i];
        chain->to[chain->length] = to;
        chain->cost += miqp__objective_cost(w, i, to);
        chain->cost += miqp__row_cost(w, i, to, 1);
        chain->length++;
        w->tabu_until[i] = INT_MAX;
        if (chain->cost < w->best_chain.cost)
            w->best_chain = *chain;
        for (i = -1; i < 0 && repaired < w->broken_count && chain->length < MIQP__CHAIN;) {
            int k = w->broken[repaired++];
            if (miqp__miss(w->model, k, w->activity[k]) > 0)
                i = miqp__cheapest_repair(w, k, &to);
        }
    }
    while (chain->length > 0) {
        i = chain->variable[--chain->length];
        miqp__row_cost(w, i, chain->from[chain->length], 1);
        w->tabu_until[i] = 0;
    }
}

/* Tries the chains that push x_i down and up: to the next integer, or else to its bounds. */
static void miqp__try_variable(miqp__walker *w, int i)
{
    for (int sign = -1; sign <= 1 && w->tabu_until[i] <= w->step; sign += 2) {
        miqp_real to = miqp__reach(w, i, MIQP__R(sign) * (w->model->is_integer[i] ? 1 : MIQP__INF));
        if (to != w->x[i] && miqp__is_finite(to))
            miqp__try_chain(w, i, to);
    }
}

/* Evaluates the rows afresh, adapts their weights, and returns whether x meets them all. */
static int miqp__weigh_rows(miqp__walker *w)
{
    const miqp__model *model = w->model;
    int is_feasible = 1;
    for (int k = 0; k < model->m; k++) {
        w->activity[k] = miqp__row_value(model, k, w->x);
        if (miqp__miss(model, k, w->activity[k]) > 0) {
            w->weight[k] = miqp__min(w->weight[k] * MIQP__WEIGHT_GROWTH, MIQP__LAST_INTEGER);
            is_feasible = 0;
        }
    }
    for (int k = 0; is_feasible && k < model->m; k++)
        w->weight[k] = miqp__max(w->weight[k] * MIQP__WEIGHT_FADING, MIQP__EPSILON);
    w->work += 2LL * (model->entry_count + model->term_count) + 8LL * model->m;
    return is_feasible;
}

/* Starts a walk from w->x within w->lower and w->upper. At first, to miss a row by one of its
 * coefficients costs a few times as much as the steepest move. */
static void miqp__start_walk(miqp__walker *w, const miqp__model *model)
{
    w->model = model;
    int n = model->n;
    if (!w->is_linked)
        miqp__link_terms(w);
    w->is_linked = 1;
    w->step = w->next_variable = w->chain.length = 0;
    w->work = (long long)n * n;
    memset(w->tabu_until, 0, (size_t)n * sizeof *w->tabu_until);
    miqp__gradient(model, w->x, w->gradient);
    miqp_real steepest = 1 + miqp__largest(w->gradient, n);
    for (int k = 0; k < model->m; k++) {
        miqp_real size = miqp__largest_entry(&model->A, k);
        for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++)
            size = miqp__max(miqp__abs(model->terms[t].value), size);
        w->weight[k] = size > 0 ? 4 * steepest / size : 1;
    }
}

/* Finds the first chain that gains, or else the one that loses least; if `is_random`, any chain.
 * Returns whether it gains. */
static int miqp__choose_chain(miqp__walker *w, miqp__search *s, int is_random)
{
    int n = w->model->n;
    miqp_real gain = -MIQP__TOLERANCE * s->gap_floor;
    w->best_chain.length = 0;
    w->best_chain.cost = MIQP__INF;
    if (is_random)
        w->next_variable = miqp__random_below(&s->random, n);
    for (int tried = 0; tried < n && !(w->best_chain.cost < (is_random ? MIQP__INF : gain));
         tried++) {
        miqp__try_variable(w, w->next_variable);
        w->next_variable = w->next_variable + 1 < n ? w->next_variable + 1 : 0;
        if (!miqp__charge(s, w->work + 8))
            break;
        w->work = 0;
    }
    return w->best_chain.cost < gain;
}

/* Makes the chosen moves. Most binary models have few ones, so a variable that falls stays tabu for
 * longer than one that rises. */
static void miqp__take_chain(miqp__walker *w, uint32_t *random)
{
    const miqp__chain *chain = &w->best_chain;
    int n = w->model->n;
    w->step++;
    for (int a = 0; a < chain->length; a++) {
        int i = chain->variable[a], most = chain->to[a] < w->x[i] ? MIQP__TABU : MIQP__TABU / 4;
        miqp__axpy(w->gradient, chain->to[a] - w->x[i], w->model->Q + i * n, n);
        w->x[i] = chain->to[a];
        w->tabu_until[i] = w->step + 1 + miqp__random_below(random, miqp__imin(most, 1 + n / 4));
    }
}

/* [SECTION feasible points] ---------------------------------------------------------------------
 *
 * From a relaxed point to feasible ones. The discrete variables are rounded one at a time, the
 * surest first, and propagation after each tells the rest what is left for them. The local search
 * repairs and improves the result, and the local solver settles the continuous variables.
 */

typedef struct {
    miqp__walker walker;
    miqp__local local;
    miqp_real *point, *lower, *upper, *key;
    int *order;
} miqp__heuristics;

/* Returns NULL while counting. A model without rows or ordered sets needs none of this. */
MIQP__NOINLINE static miqp__heuristics *miqp__heuristics_layout(const miqp__model *model,
                                                                miqp__arena *arena)
{
    miqp__heuristics stand_in, *placed = MIQP__TAKE(arena, miqp__heuristics, 1, 1);
    miqp__heuristics *f = MIQP__STATE(miqp__heuristics, placed, stand_in);
    int n = model->n;
    miqp__walker_layout(&f->walker, model, arena);
    miqp__local_layout(&f->local, model, model->hole_count ? n : n - model->discrete_count, arena);
    f->point = miqp__take_reals(arena, n, 1);
    f->lower = miqp__take_reals(arena, n, 1);
    f->upper = miqp__take_reals(arena, n, 1);
    f->key = miqp__take_reals(arena, n, 1);
    f->order = miqp__take_ints(arena, n);
    return placed;
}

/* Holds each ordered set at 0, but for the one or two neighbours where x is largest. */
static void miqp__settle_sets(const miqp__model *model, miqp_real *x, miqp_real *lower,
                              miqp_real *upper)
{
    for (int number = 0; number < model->sos_count; number++) {
        const miqp_sos *set = &model->sos[number];
        miqp_real largest = -1;
        int first = 0;
        for (int k = 0; k + set->type <= set->count; k++) {
            miqp_real size =
                miqp__abs(x[set->variables[k]]) + miqp__abs(x[set->variables[k + set->type - 1]]);
            first = size > largest ? k : first;
            largest = miqp__max(size, largest);
        }
        for (int k = 0; k < set->count; k++)
            if (k < first || k >= first + set->type)
                x[set->variables[k]] = lower[set->variables[k]] = upper[set->variables[k]] = 0;
    }
}

/* The local solver alone. Rounds x into the domains and the box, keeps its integers and the pieces
 * that its other variables lie in, and moves it to a local optimum. Returns what miqp__try_point
 * does. */
static miqp_real miqp__polish(miqp__heuristics *f, miqp__search *s, miqp_real *x,
                              const miqp_real *lower, const miqp_real *upper)
{
    const miqp__model *model = s->model;
    for (int i = 0; i < model->n; i++) {
        x[i] = miqp__nearest_value(model, i, miqp__clamp(x[i], lower[i], upper[i]));
        f->lower[i] = model->is_integer[i] ? x[i] : lower[i];
        f->upper[i] = model->is_integer[i] ? x[i] : upper[i];
        for (int h = model->first_hole[i]; h < model->first_hole[i + 1]; h++)
            if (x[i] <= model->holes[h].lower)
                f->upper[i] = miqp__min(model->holes[h].lower, f->upper[i]);
            else
                f->lower[i] = miqp__max(model->holes[h].upper, f->lower[i]);
    }
    miqp__settle_sets(model, x, f->lower, f->upper);
    return miqp__solve_locally(&f->local, s, x, f->lower, f->upper) ? miqp__try_point(s, x)
                                                                    : MIQP__INF;
}

/* Narrows x_i in the walker's box and propagates. If that empties the box, restores it. */
static int miqp__try_range(miqp__heuristics *f, miqp__search *s, int i, miqp_real lower,
                           miqp_real upper)
{
    miqp__walker *w = &f->walker;
    int n = s->model->n;
    if (lower > upper || !miqp__charge(s, n))
        return 0;
    miqp__copy(f->lower, w->lower, n);
    miqp__copy(f->upper, w->upper, n);
    f->lower[i] = lower;
    f->upper[i] = upper;
    if (!miqp__propagate_from(s, f->lower, f->upper, i))
        return 0;
    miqp__copy(w->lower, f->lower, n);
    miqp__copy(w->upper, f->upper, n);
    return 1;
}

/* Rounds x into the walker's point. After a dead end, the rest is rounded blindly. */
static void miqp__round_point(miqp__heuristics *f, miqp__search *s, const miqp_real *x,
                              const miqp_real *lower, const miqp_real *upper)
{
    const miqp__model *model = s->model;
    miqp__walker *w = &f->walker;
    int n = model->n, is_alive = 1;
    miqp__copy(w->lower, lower, n);
    miqp__copy(w->upper, upper, n);
    for (int i = 0; i < n; i++) /* a binary at 1 settles more than one at 0; ties fall at random */
        f->key[i] =
            (upper[i] - lower[i] == 1 ? upper[i] - x[i]
                                      : miqp__abs(x[i] - miqp__nearest_value(model, i, x[i]))) +
            miqp__uniform(&s->random) / 64;
    miqp__sort(f->order, f->key, n);
    for (int rank = 0; rank < n && is_alive; rank++) {
        int i = f->order[rank];
        if (!model->is_integer[i] || w->lower[i] == w->upper[i])
            continue;
        miqp_real value =
            miqp__nearest_value(model, i, miqp__clamp(x[i], w->lower[i], w->upper[i]));
        if (miqp__try_range(f, s, i, value, value))
            continue;
        is_alive = miqp__try_range(f, s, i, miqp__value_above(model, i, value + 1), w->upper[i]) ||
                   miqp__try_range(f, s, i, w->lower[i], miqp__value_below(model, i, value - 1));
    }
    for (int i = 0; i < n; i++)
        w->x[i] = miqp__nearest_value(model, i, miqp__clamp(x[i], w->lower[i], w->upper[i]));
}

/* Hands in the walker's point, by way of the local solver if the model has continuous variables. */
static void miqp__hand_in(miqp__heuristics *f, miqp__search *s)
{
    miqp__copy(f->point, f->walker.x, s->model->n);
    miqp__polish(f, s, f->point, s->model->lower, s->model->upper);
}

/* Walks from the walker's point until nothing gains and the work has reached `until`. */
static void miqp__search_locally(miqp__heuristics *f, miqp__search *s, long long until,
                                 int has_reals)
{
    const miqp__model *model = s->model;
    miqp__walker *w = &f->walker;
    int n = model->n, stalled = 0, random_steps = 0, extra_steps = 0;
    miqp_real best = MIQP__INF;
    miqp__copy(w->lower, model->lower, n);
    miqp__copy(w->upper, model->upper, n);
    miqp__settle_sets(model, w->x, w->lower, w->upper);
    miqp__start_walk(w, model);
    while (!miqp__stopped(s) && w->step < INT_MAX / 2) {
        int is_feasible = miqp__weigh_rows(w), gains = miqp__choose_chain(w, s, random_steps-- > 0);
        int is_last = s->result.work >= until && (!gains || ++extra_steps > n);
        miqp_real value =
            (miqp__dot(w->gradient, w->x, n) + miqp__dot(model->c, w->x, n)) / 2 + model->constant;
        if (is_feasible && (!gains || is_last) && value < best - MIQP__TOLERANCE * s->gap_floor) {
            best = value;
            stalled = 0;
            if (value < s->incumbent || has_reals)
                miqp__hand_in(f, s);
        }
        if (is_last)
            break;
        if (++stalled > MIQP__STALL) {
            random_steps = 2 + miqp__random_below(&s->random, 1 + n / 8);
            stalled = 0;
            best = MIQP__INF;
        }
        miqp__take_chain(w, &s->random);
    }
}

/* Looks for points near x, which may be fractional, and offers them. The box guides the rounding,
 * but the search may leave it. With `work` 0 this is one descent; otherwise it goes on for about
 * that much work. */
static void miqp__find_points(miqp__heuristics *f, miqp__search *s, const miqp_real *x,
                              const miqp_real *lower, const miqp_real *upper, long long work)
{
    const miqp__model *model = s->model;
    miqp_real *point = f->walker.x;
    long long until = s->result.work + work;
    int n = model->n, has_reals = 0;
    for (int i = 0; i < n; i++)
        has_reals |= !model->is_integer[i] && model->lower[i] < model->upper[i];
    miqp__round_point(f, s, x, lower, upper);
    if (has_reals && miqp__polish(f, s, point, model->lower, model->upper) == MIQP__INF &&
        miqp__largest(point, n) >= MIQP__LAST_INTEGER)
        return;
    if (model->discrete_count > 0)
        miqp__search_locally(f, s, until, has_reals);
    while (s->result.work < until && miqp__charge(s, n + 1)) { /* all continuous: more starts */
        for (int i = 0; i < n; i++) {
            miqp_real reach = miqp__min(upper[i] - lower[i], 16 * (1 + miqp__abs(x[i])));
            point[i] = x[i] + reach * miqp__normal(&s->random) / 2;
        }
        miqp__polish(f, s, point, model->lower, model->upper);
    }
}

#ifndef MIQP_NO_ACTIVESET

/* [SECTION activeset relaxation] ----------------------------------------------------------------
 *
 * The convex problem that bounds a node. Dropping the domains is not enough where a variable is on
 * or off: x = 0 if z = 0, for a binary z. Take from Q a diagonal D that leaves it semidefinite. At
 * every such point, and for any slope p,
 *
 *     x^2 = (x - p z)^2 + 2 p x - p^2 z,
 *
 * and the right side is larger where z is a fraction. With p = x/z it equals the perspective
 * x^2/z, the best convex bound there is, yet the problem stays a QP (Frangioni, Furini and Gentile,
 * "Approximated perspective relaxations: a reformulation technique"). The slopes are tuned at the
 * root, where each round raises the bound. A variable in {0} or [l, u] gets a z of its own, with
 * the row l z <= x and p = l.
 *
 * If Q is convex only after adding a small E to its diagonal, then f + E (x - l)(x - u) / 2 lies
 * below f on the box, and takes its place.
 */

enum { MIQP__MAY_CHANGE_Q = !MIQP__IS_SMALL }; /* both need a second Q, and their code */

typedef struct {
    int variable;
    int pick;                                /* z; or -1 - z if the variable is on where z = 0 */
    miqp_real least, most, curvature, slope; /* its range while on; D; p */
} miqp__switch;

typedef struct {
    miqp__driver driver; /* a warm start is the parent's box, as propagated */
    miqp__qp qp;

    /* The relaxation, where it differs from the model. */
    miqp_real *Q, *c;
    miqp__matrix A;
    miqp_real convexity; /* below 0 it is -E, relative to the diagonal */
    miqp__switch *switches;
    int switch_count, is_loaded;
    long long tuning_credit; /* work that new slopes may cost: a share of what searching has cost */

    miqp_real *point;      /* the relaxed point, as it is rounded */
    miqp_real *last_point; /* the best of the solve before, if `has_last_point` */
    int has_last_point;
    int is_cold; /* this search starts from no basis */
} miqp__activeset;

static inline int miqp__switch_count(const miqp__activeset *e)
{
    return MIQP__MAY_CHANGE_Q ? e->switch_count : 0;
}

static inline int miqp__needs_secants(const miqp__activeset *e)
{
    return MIQP__MAY_CHANGE_Q && e->convexity < 0;
}

static inline int miqp__pick_variable(const miqp__switch *w)
{
    return w->pick < 0 ? -1 - w->pick : w->pick;
}

/* If row k ties variable i to a binary alone, returns that, and the range that the row leaves to
 * x_i where the binary has the given value. Otherwise returns -1. */
static int miqp__tie(const miqp__model *model, int k, int i, int value, miqp__hole *range)
{
    miqp__row row = miqp__row_of(&model->A, k);
    if (row.count != 2 || miqp__side_error(model, k) > 0)
        return -1;
    int own = row.index[1] == i, z = row.index[!own];
    miqp_real a = miqp__entry(row, own), shift = value ? miqp__entry(row, !own) : 0;
    range->lower = ((a > 0 ? model->row_lower[k] : model->row_upper[k]) - shift) / a;
    range->upper = ((a > 0 ? model->row_upper[k] : model->row_lower[k]) - shift) / a;
    return miqp__is_binary(model, z) ? z : -1;
}

/* The range of x_i where the binary z has the given value. */
static miqp__hole miqp__tied_range(const miqp__model *model, int i, int z, int value)
{
    miqp__hole range = {model->lower[i], model->upper[i]}, part;
    for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++)
        if (miqp__tie(model, model->uses[u], i, value, &part) == z) {
            range.lower = miqp__max(part.lower, range.lower);
            range.upper = miqp__min(part.upper, range.upper);
        }
    return range;
}

/* Whether variable i is on or off, in a finite range: that bounds the rounding of the new terms. If
 * it has no binary, it gets the pick `spare`. */
static int miqp__find_switch(const miqp__model *model, int i, int spare, miqp__switch *found)
{
    miqp__hole range;
    found->variable = i;
    if (!(model->Q[i * model->n + i] > 0) || model->lower[i] == model->upper[i] ||
        (model->is_integer[i] && model->upper[i] - model->lower[i] == 1))
        return 0;
    for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++)
        for (int off = 0; off < 2; off++) {
            int z = miqp__tie(model, model->uses[u], i, off, &range);
            if (z < 0 || !(range.lower == 0 || range.upper == 0))
                continue;
            range = miqp__tied_range(model, i, z, off);
            if (range.lower != 0 || range.upper != 0)
                continue;
            range = miqp__tied_range(model, i, z, !off);
            found->pick = off ? -1 - z : z;
            found->least = range.lower;
            found->most = miqp__max(range.upper, range.lower);
            return miqp__is_finite(found->most - found->least);
        }
    if (model->first_hole[i] == model->first_hole[i + 1] ||
        !miqp__is_finite(model->upper[i] - model->lower[i]))
        return 0;
    const miqp__hole *first = &model->holes[model->first_hole[i]];
    const miqp__hole *last = &model->holes[model->first_hole[i + 1] - 1];
    found->pick = spare;
    found->least = found->most = model->lower[i] == 0 ? first->upper : last->lower;
    return (model->lower[i] == 0 && first->lower == 0) ||
           (model->upper[i] == 0 && last->upper == 0);
}

/* Gives the switches as much of Q's diagonal as it can spare, by Dong's barrier method. */
static void miqp__share_diagonal(miqp__activeset *e, miqp__search *s)
{
    const int most_tries = 8;
    const miqp_real accuracy = MIQP__R(0.01), penalty = 4; /* for adding to the diagonal */
    const miqp__model *model = s->model;
    miqp_real *below = e->driver.lower, *above = e->driver.upper, *d = e->point;
    int n = model->n, count = 0, *curved = e->qp.hessian.first;
    for (int i = 0, k = 0; i < n; i++) {
        int is_switch = k < miqp__switch_count(e) && e->switches[k].variable == i;
        k += is_switch;
        if (model->Q[i * n + i] > 0) {
            below[count] = is_switch ? 1 : 0;
            above[count] = penalty;
            curved[count++] = i;
        }
    }
    for (int a = 0; a < count * count; a++) { /* with a unit diagonal, units do not matter */
        int i = curved[a / count], j = curved[a % count];
        e->Q[a] = model->Q[i * n + j] / miqp__sqrt(model->Q[i * n + i] * model->Q[j * n + j]);
    }
    miqp__perturb(s, e->Q, count, below, above, accuracy, e->qp.work, d);
    for (int a = 0; a < count; a++) /* what was added has to go, so the rest may have to shrink */
        d[a] = below[a] > 0 ? miqp__min(d[a], 0) : 0;
    for (int left = most_tries - 1;
         left >= 0 && !miqp__prove_definite(s, e->Q, d, count, e->qp.work); left--)
        miqp__scale(d, MIQP__R(left) / MIQP__R(most_tries), count);
    for (int a = 0, k = 0; a < count && k < miqp__switch_count(e); a++)
        if (e->switches[k].variable == curved[a]) {
            miqp_real share = -d[a] * (1 - miqp__cholesky_error(n));
            e->switches[k++].curvature = share * model->Q[curved[a] * (n + 1)];
        }
}

/* Lists the switches. Returns whether they differ from those of the last solve. */
static int miqp__list_switches(miqp__activeset *e, const miqp__model *model, int is_wanted)
{
    int count = 0, spare = model->n, differs = 0;
    for (int i = 0; is_wanted && i < model->n; i++) {
        miqp__switch found = {0, 0, 0, 0, 0, 0}, *old = &e->switches[count];
        if (!miqp__find_switch(model, i, spare, &found))
            continue;
        spare += found.pick == spare;
        found.slope = miqp__clamp(0, found.least, found.most);
        if (count++ >= miqp__switch_count(e) || old->variable != i || old->pick != found.pick ||
            old->least != found.least || old->most != found.most) {
            *old = found;
            differs = 1;
        }
    }
    differs |= count != miqp__switch_count(e);
    e->switch_count = count;
    e->qp.n = spare;
    e->qp.m = model->m + spare - model->n;
    return differs;
}

/* Hands the QP its matrices: the model's own, unless something has to be added to them. */
static void miqp__relax_matrices(miqp__activeset *e, const miqp__model *model)
{
    miqp__qp *qp = &e->qp;
    int n = model->n, width = qp->n;
    int is_changed = miqp__switch_count(e) || miqp__needs_secants(e);
    int is_wider = is_changed && width > n;
    qp->Q = is_changed ? e->Q : model->Q;

    qp->convexity = is_changed ? 0 : e->convexity;
    miqp__fill(e->Q, 0, is_changed ? width * width : 0);
    for (int i = 0; is_changed && i < n; i++) {
        miqp__copy(e->Q + i * width, model->Q + i * n, n);
        e->Q[i * width + i] *= 1 - miqp__min(e->convexity, 0);
    }
    if (is_wider)
        miqp__clear_matrix(&e->A, width);
    for (int k = 0; is_wider && k < model->m; k++) {
        miqp__fill(qp->work, 0, width);
        miqp__add_row(qp->work, 1, &model->A, k);
        miqp__append_row(&e->A, qp->work, NULL);
    }
    for (int k = 0; k < miqp__switch_count(e); k++) {
        const miqp__switch *w = &e->switches[k];
        int i = w->variable, z = miqp__pick_variable(w);
        miqp_real coupling = (w->pick < 0 ? 1 : -1) * w->curvature * w->slope;
        e->Q[i * width + z] += coupling;
        e->Q[z * width + i] += coupling;
        e->Q[z * width + z] += w->curvature * w->slope * w->slope;
        if (z >= n) {
            miqp__fill(qp->work, 0, width);
            qp->work[i] = w->slope > 0 ? 1 : -1;
            qp->work[z] = -miqp__abs(w->slope);
            miqp__append_row(&e->A, qp->work, NULL);
        }
    }
    qp->A = is_wider ? e->A : model->A;
    miqp__qp_load(qp);
}

/* Hands the QP its costs, for the given box. They are not finite if a secant lacks a bound. */
static void miqp__relax_costs(miqp__activeset *e, const miqp__model *model, const miqp_real *lower,
                              const miqp_real *upper)
{
    miqp__qp *qp = &e->qp;
    miqp_real rounded = 0; /* the size of the terms whose new coefficients are not exact */
    miqp__fill(e->c, 0, qp->n);
    miqp__copy(e->c, model->c, model->n);
    qp->c = e->c;
    qp->constant = model->constant;
    qp->is_stale = 1;
    for (int k = 0; k < miqp__switch_count(e); k++) {
        const miqp__switch *w = &e->switches[k];
        miqp_real pull = w->curvature * w->slope;
        int i = w->variable, z = miqp__pick_variable(w);
        if (pull == 0)
            continue;
        e->c[i] += w->pick < 0 ? 0 : pull;
        e->c[z] -= pull * w->slope / 2;
        miqp_real extent = miqp__max(-lower[i], upper[i]);
        if (z < model->n) /* rows tie it to the binary */
            extent = miqp__min(miqp__max(-w->least, w->most), extent);
        rounded += extent * (miqp__abs(e->c[i]) + miqp__abs(pull)) + miqp__abs(e->c[z]) +
                   e->Q[z * qp->n + z];
    }
    for (int i = 0; miqp__needs_secants(e) && i < model->n; i++) {
        miqp_real added = e->Q[i * qp->n + i] - model->Q[i * model->n + i];
        if (added == 0)
            continue;
        e->c[i] -= added * (lower[i] + upper[i]) / 2;
        qp->constant += added * lower[i] * upper[i] / 2;
        miqp_real extent = miqp__max(-lower[i], upper[i]);
        rounded += extent * (miqp__abs(e->c[i]) + added * extent) + miqp__abs(qp->constant);
    }
    if (rounded > 0)
        qp->constant -= MIQP__EPSILON * (rounded / 2 + miqp__abs(qp->constant));
}

/* Hands the QP the model's own bounds and sides. */
static void miqp__relax_sides(miqp__activeset *e, const miqp__model *model)
{
    miqp__qp *qp = &e->qp;
    miqp__fill(qp->lower, 0, qp->n + qp->m);
    miqp__fill(qp->upper, 1, qp->n);
    miqp__fill(qp->upper + qp->n, MIQP__INF, qp->m);
    miqp__copy(qp->lower, model->lower, model->n);
    miqp__copy(qp->upper, model->upper, model->n);
    miqp__copy(qp->lower + qp->n, model->row_lower, model->m);
    miqp__copy(qp->upper + qp->n, model->row_upper, model->m);
    qp->side_error = model->side_error;
}

/* Moves each slope to the x that its variable would take if on, at the prices of the last solve. */
static void miqp__tune_slopes(miqp__activeset *e, const miqp__model *model)
{
    const miqp__qp *qp = &e->qp;
    for (int k = 0; k < miqp__switch_count(e); k++) {
        miqp__switch *w = &e->switches[k];
        int i = w->variable, z = miqp__pick_variable(w);
        miqp_real on = w->pick < 0 ? 1 - qp->x[z] : qp->x[z], price = qp->y[i];
        miqp__hole range;
        for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++)
            if (miqp__tie(model, model->uses[u], i, 0, &range) == z)
                price +=
                    qp->y[qp->n + model->uses[u]] * miqp__element(&model->A, model->uses[u], i);
        if (w->curvature > 0)
            w->slope = miqp__clamp(qp->x[i] + w->slope * (1 - on) - price / w->curvature, w->least,
                                   w->most);
    }
}

/* [SECTION activeset branching] -------------------------------------------------------------------
 *
 * What to do with a relaxed point. A variable that is outside its domain but can be rounded at no
 * cost, with every row still met, is rounded. Among the others, pseudo-costs pick the one to branch on.
 * While little is known, earlier variables are preferred: models list causes before their effects.
 */

#define MIQP__ORDER_BIAS MIQP__R(0.875) /* of a score, lost at first to each earlier candidate */

/* Moves variable i to the nearer value of its domain, or else the other, if its rows then still
 * hold. Returns whether it is in the domain. */
static int miqp__round_freely(const miqp__model *model, miqp_real *point, int i)
{
    miqp_real x = point[i], below = miqp__value_below(model, i, x);
    miqp_real above = miqp__value_above(model, i, x);
    int fits = below == above;
    for (int turn = 0; turn < 2 && !fits; turn++) {
        point[i] = (x - below < above - x) == turn ? above : below;
        fits = 1;
        for (int u = model->first_use[i]; fits && u < model->first_use[i + 1]; u++) {
            int k = model->uses[u];
            miqp_real activity = miqp__row_value(model, k, point);
            miqp_real slack = model->row_tolerance[k] / 64;
            fits =
                activity >= model->row_lower[k] - slack && activity <= model->row_upper[k] + slack;
        }
    }
    point[i] = fits ? point[i] : x;
    return fits;
}

/* Offers `point` rounded one variable at a time, if the rows allow that. */
static void miqp__try_rounding(miqp__search *s, miqp_real *point)
{
    const miqp__model *model = s->model;
    for (int i = 0; i < model->n; i++)
        if (miqp__is_discrete(model, i) && !miqp__round_freely(model, point, i))
            return;
    miqp__try_point(s, point);
}

/* Sets `point` to the relaxed one, rounds what is free to round, and picks among the rest; -1 if
 * there is none. A value within `tolerance` of its domain counts as in it. */
static int miqp__choose_variable(miqp__activeset *e, miqp_real tolerance)
{
    const miqp__driver *d = &e->driver;
    const miqp__model *model = d->s->model;
    const miqp__qp *qp = &e->qp;
    int n = model->n, chosen = -1;
    miqp_real seen = d->pseudo_costs[n].count[0] + d->pseudo_costs[n].count[1];
    miqp_real fade = 1 - MIQP__ORDER_BIAS / (1 + seen / MIQP__R(8 * model->discrete_count + 1));
    miqp_real best_score = -1, priority = 1;
    for (int i = 0; i < n; i++)
        e->point[i] = miqp__clamp(qp->x[i], qp->lower[i], qp->upper[i]);

    for (int i = 0; i < n; i++) {
        if (!miqp__is_discrete(model, i))
            continue;
        miqp_real down = e->point[i] - miqp__value_below(model, i, e->point[i]);
        miqp_real up = miqp__value_above(model, i, e->point[i]) - e->point[i];
        int is_costless = qp->c[i] == 0 && !miqp__qp_is_curved(qp, i);
        if (!(miqp__min(down, up) > tolerance) ||
            (tolerance > 0 && is_costless && miqp__round_freely(model, e->point, i)))
            continue;
        miqp_real score = priority * miqp__branching_score(d, down * miqp__expected_gain(d, i, 0),
                                                           up * miqp__expected_gain(d, i, 1));
        priority *= fade;
        if (score > best_score) {
            best_score = score;
            chosen = i;
        }
    }
    return chosen;
}

/* The last resort at a point x that is in the domains: fixes an integer to its value, and opens what
 * lies on either side. That finds the runners-up. Returns 0 if no integer is left. */
static int miqp__branch_around_point(miqp__driver *d, const miqp_real *x)
{
    const miqp__model *model = d->s->model;
    for (int i = 0; i < model->n; i++) {
        miqp_real lower = d->lower[i], upper = d->upper[i];
        if (!model->is_integer[i] || lower == upper ||
            (d->s->pool_size == 1 && !(upper - lower <= MIQP__QP_REACH)))
            continue;
        miqp_real value = miqp__nearest_value(model, i, miqp__clamp(x[i], lower, upper));
        if (miqp__abs(value) < MIQP__LAST_INTEGER) {
            miqp__branch_around(d, i, value);
            return 1;
        }
    }
    return 0;
}

/* Reduced-cost fixing: a variable at a bound with multiplier r cannot leave it by more than
 * (cutoff - bound) / |r|. The margins cover the rounding of r, of that quotient and of the sum. */
static void miqp__fix_by_reduced_costs(miqp__driver *d, const miqp__qp *qp)
{
    const miqp__model *model = d->s->model;
    miqp_real room = (d->s->cutoff - qp->bound) * (1 + 8 * MIQP__EPSILON);
    for (int i = 0; room > 0 && room < MIQP__INF && i < model->n; i++) {
        miqp_real lower = qp->lower[i], upper = qp->upper[i], r = qp->y[i];
        if (!miqp__is_discrete(model, i) || !(miqp__abs(r) * (upper - lower) > room) ||
            qp->x[i] != miqp__qp_side(qp, i, r))
            continue;
        miqp_real end = qp->x[i] + room / r;
        if (r > 0)
            upper = miqp__value_below(model, i, end + MIQP__EPSILON * miqp__abs(end));
        else
            lower = miqp__value_above(model, i, end - MIQP__EPSILON * miqp__abs(end));
        if ((lower == upper || model->is_integer[i]) &&
            miqp__tighten(d, MIQP__BY_CUTOFF, i, lower, upper))
            miqp__bequeath_range(d, i);
    }
}

/* [SECTION activeset visit] -----------------------------------------------------------------------
 *
 * One node: propagate its box, solve its QP, and prune or branch. The QP's bound is proven by
 * [SECTION qp proof], and lies below f on the box by [SECTION activeset relaxation].
 */

/* While there is no point, or no basis from a solve before, the search is depth first for so many
 * nodes a discrete variable: neighbours cost few pivots, and a good point is wanted. */
enum { MIQP__DIVE_FOR_A_POINT = 16, MIQP__DIVE_WHEN_COLD = 2 };

/* A warm start that begins with the parent's box, as propagated, spares doing that again. */
static void miqp__inherit_box(miqp__driver *d, const miqp_real *saved)
{
    int n = d->s->model->n;
    for (int i = 0; saved && i < n; i++) {
        d->lower[i] = miqp__max(saved[i], d->lower[i]);
        d->upper[i] = miqp__min(saved[n + i], d->upper[i]);
    }
}

static miqp_real *miqp__bequeath_box(miqp__driver *d)
{
    int n = d->s->model->n;
    miqp_real *saved = (miqp_real *)miqp__new_warm_start(d);
    if (saved) {
        miqp__copy(saved, d->lower, n);
        miqp__copy(saved + n, d->upper, n);
    }
    return saved;
}

/* Solves the QP of the driver's box, which differs from the `saved` one, if there is one, in the
 * given variable. Of what propagation finds, the QP gets only the bounds of discrete variables and
 * the zeros: the rest follows from its rows, and would only add ties. */
static miqp_status miqp__solve_box(miqp__activeset *e, const miqp_real *saved, int variable)
{
    miqp__driver *d = &e->driver;
    const miqp__model *model = d->s->model;
    miqp__qp *qp = &e->qp;
    miqp__copy(qp->lower, d->lower, model->n);
    miqp__copy(qp->upper, d->upper, model->n);
    miqp__inherit_box(d, saved);
    int is_plain_qp = model->discrete_count + model->sos_count == 0 && !miqp__needs_secants(e);
    qp->bound = MIQP__INF;
    if (!is_plain_qp && !miqp__propagate_node(d, saved ? variable : -1, NULL))
        return MIQP_INFEASIBLE;

    for (int i = 0; i < model->n; i++)
        if (miqp__is_discrete(model, i) || (d->lower[i] == 0 && d->upper[i] == 0) ||
            miqp__needs_secants(e)) {
            qp->lower[i] = d->lower[i];
            qp->upper[i] = d->upper[i];
        }
    if (miqp__needs_secants(e))
        miqp__relax_costs(e, model, d->lower, d->upper);
    return miqp__qp_solve(qp, d->s, d->s->cutoff);
}

/* For a nearly convex f, the convex-concave procedure: replaces the secants by tangents at `point`,
 * which lie above f, and solves again until that comes to rest at a local optimum. */
static void miqp__descend_by_tangents(miqp__activeset *e, miqp__search *s)
{
    const int most_rounds = 50;
    miqp_real before = MIQP__INF;
    for (int round = 0; round < most_rounds; round++) {
        miqp__relax_costs(e, s->model, e->point, e->point);
        if (miqp__qp_solve(&e->qp, s, MIQP__INF) != MIQP_OPTIMAL)
            return;
        miqp__copy(e->point, e->qp.x, s->model->n);
        miqp_real value = miqp__try_point(s, e->point);
        if (!(value < before - MIQP__QP_NOISE * miqp__abs(value)))
            return;
        before = value;
    }
}

/* Tries a relaxed point, after the members of sets that are 0 but for rounding are made so. */
static miqp_real miqp__try_relaxed_point(miqp__driver *d, const miqp__qp *qp, miqp_real *point)
{
    const miqp__model *model = d->s->model;
    for (int k = 0; k < model->sos_count; k++)
        for (int at = 0; at < model->sos[k].count; at++) {
            int i = model->sos[k].variables[at];
            if (miqp__abs(point[i]) <= qp->slack[i] && d->lower[i] <= 0 && d->upper[i] >= 0)
                point[i] = 0;
        }
    return miqp__try_point(d->s, point);
}

/* A feasible point and a ray make f unbounded, if the sets hold all along it. Overwrites the point
 * with one that has the ray's nonzeros too. */
static int miqp__escapes(miqp__search *s, miqp_real *point, const miqp_real *ray)
{
    int holds = 1;
    for (int i = 0; i < s->model->n; i++)
        point[i] = miqp__abs(point[i]) + miqp__abs(ray[i]);
    for (int k = 0; k < s->model->sos_count; k++)
        holds &= miqp__sos_holds(&s->model->sos[k], point);
    if (holds)
        miqp__stop(s, MIQP_UNBOUNDED, "the objective falls for ever along a feasible ray");
    return holds;
}

/* Among the runners-up, a box whose integers are fixed is done once its best point, of this value,
 * is known to within a part of the gap. */
static int miqp__is_enumerated(const miqp__driver *d, miqp_real value)
{
    const miqp__search *s = d->s;
    return s->pool_size > 1 && value < MIQP__INF &&
           value - d->bound <= s->options->gap / 4 * miqp__gap_base(s, value);
}

/* Ends a node that cannot be split, whose point has this value. */
static void miqp__finish_leaf(miqp__activeset *e, miqp_real value)
{
    miqp__driver *d = &e->driver;
    const miqp__model *model = d->s->model;
    if (miqp__needs_secants(e))
        miqp__descend_by_tangents(e, d->s);
    if (miqp__is_enumerated(d, value)) {
        miqp__prune(d, MIQP__BY_ENUMERATION);
        return;
    }

    /* The rounding of the perspective terms may be all that keeps the gap open: try without. */
    int has_perspective = 0;
    for (int k = 0; k < miqp__switch_count(e); k++) {
        has_perspective |= e->switches[k].curvature > 0;
        e->switches[k].curvature = 0;
    }
    if (has_perspective) {
        miqp__relax_matrices(e, model);
        miqp__relax_costs(e, model, model->lower, model->upper);
        miqp__revisit(d);
        e->is_loaded = 0;
    }
}

/* Decides a node whose QP has been solved, with this status, and has not cut it off. */
static void miqp__activeset_branch(miqp__activeset *e, miqp_status status)
{
    miqp__driver *d = &e->driver;
    miqp__search *s = d->s;
    int i = miqp__choose_variable(e, MIQP__QP_SLACK);

    /* A point in the domains usually ends the node. */
    if (i < 0) {
        miqp_real value = miqp__try_relaxed_point(d, &e->qp, e->point);
        int has_ray = value < MIQP__INF && status == MIQP_UNBOUNDED;
        if (miqp__is_cut_off(d) || (has_ray && miqp__escapes(s, e->point, e->qp.step.v)) ||
            miqp__branch_on_set(d, e->point))
            return;
        i = miqp__choose_variable(e, 0); /* rounding broke a row, as through a big M */
        if (i < 0 && !miqp__branch_around_point(d, e->qp.x))
            miqp__finish_leaf(e, value);
        if (i < 0)
            return;
    }

    miqp_real x = e->point[i];
    if (!s->result.found && !s->options->no_heuristics && status == MIQP_OPTIMAL)
        miqp__try_rounding(s, e->point);
    if (status == MIQP_OPTIMAL)
        miqp__fix_by_reduced_costs(d, &e->qp);
    miqp__bequeath_box(d);
    miqp__branch(d, i, miqp__value_below(s->model, i, x), miqp__value_above(s->model, i, x), x);
}

static void miqp__activeset_visit(void *state, const miqp__node *node)
{
    miqp__activeset *e = (miqp__activeset *)state;
    miqp__driver *d = &e->driver;
    miqp__search *s = d->s;
    miqp_status status =
        miqp__solve_box(e, (const miqp_real *)miqp__warm_start(d, node), node->variable);
    miqp__raise_bound(d, e->qp.bound);
    if (status != MIQP_UNBOUNDED)
        miqp__report_estimate(d, node, status == MIQP_INFEASIBLE ? s->cutoff : e->qp.value);
    if (!miqp__is_cut_off(d) && miqp__charge(s, 8LL * s->model->n))
        miqp__activeset_branch(e, status);

    int per_variable = !s->result.found ? MIQP__DIVE_FOR_A_POINT
                       : e->is_cold     ? MIQP__DIVE_WHEN_COLD
                                        : 0;
    d->is_diving |= s->result.nodes < (long long)per_variable * s->model->discrete_count;
}

/* [SECTION activeset engine] ----------------------------------------------------------------------
 *
 * Branch-and-bound for a convex objective with linear rows. One QP follows the search around the
 * tree: each node starts from the basis of the node before, and so does the next solve, unless
 * the search was long.
 */

/* After more nodes than this, the last leaf's basis is a worse start than a new one. */
enum { MIQP__SHORT_SEARCH = 40 };

static const char *miqp__activeset_refuses(const miqp__model *model, const miqp_options *options)
{
    if (options->relaxation > MIQP_RELAX_CONTINUOUS)
        return "activeset has only the continuous bound";
    return model->quadratic_row_count ? "the activeset engine takes no quadratic rows" : NULL;
}

/* The tree of a search over a QP, with warm starts of so many numbers. */
static miqp__tree_size miqp__qp_tree_size(int decisions, int warm_reals)
{
#ifdef MIQP_NO_MALLOC /* where memory is scarce, the search is mostly depth first */
    const int nodes_per_decision = 4;
#else
    const int nodes_per_decision = 256;
#endif
    const int most_decisions = 4096, nodes_per_slot = 16, most_slots = 512;
    int nodes = decisions ? (miqp__imin(decisions, most_decisions) + 4) * nodes_per_decision : 1;
    miqp__tree_size size = {nodes, miqp__imin(nodes / nodes_per_slot, most_slots),
                            (size_t)warm_reals * sizeof(miqp_real), 0, 1};
    return size;
}

MIQP__NOINLINE static void miqp__activeset_layout(void *state, const miqp__model *model,
                                                  const miqp_options *options, miqp__arena *arena)
{
    miqp__activeset stand_in, *e = MIQP__STATE(miqp__activeset, state, stand_in);
    int n = model->n, added = MIQP__MAY_CHANGE_Q * miqp__imin(model->hole_count, n);
    int width = n + added; /* a switch without a binary adds one, and a row */
    miqp__driver_layout(&e->driver, model, options, arena,
                        miqp__qp_tree_size(model->discrete_count + model->sos_member_count, 2 * n));
    miqp__qp_layout(&e->qp, arena, width, model->m + added);
    if (added)
        miqp__matrix_layout(&e->A, arena, model->m + added, width, model->entry_count + 2 * added,
                            NULL);
    e->Q = miqp__take_reals(arena, MIQP__MAY_CHANGE_Q * width, width);
    e->c = miqp__take_reals(arena, width, 1);
    e->switches =
        MIQP__TAKE(arena, miqp__switch, MIQP__MAY_CHANGE_Q && model->discrete_count ? n : 0, 1);
    e->point = miqp__take_reals(arena, n, 1);
    e->last_point = miqp__take_reals(arena, n, 1);
}

/* Whether the root's box is finite wherever a secant needs it. If not, there is no bound to search
 * with, and this settles for a local optimum. */
static int miqp__has_secants(miqp__activeset *e, miqp__search *s)
{
    miqp__driver *d = &e->driver;
    miqp__enter_root_box(d);
    if (!miqp__propagate_node(d, -1, NULL)) {
        s->open_bound = MIQP__INF;
        return 0;
    }
    miqp__relax_costs(e, s->model, d->lower, d->upper);
    if (miqp__is_finite(e->qp.constant))
        return 1;
    miqp__copy(e->point, e->qp.x, s->model->n);
    miqp__descend_by_tangents(e, s);
    return 0;
}

/* Brings the QP up to date with the model, keeping all that still holds. Returns 0 if it cannot
 * bound the model. */
static int miqp__activeset_load(miqp__activeset *e, miqp__search *s)
{
    const miqp__model *model = s->model;
    miqp__open_tree(&e->driver, s);
    if (!e->is_loaded) {
        e->switch_count = 0;
        e->convexity = miqp__convexity(s, e->qp.store, e->qp.hessian.first);
    }
    if (e->convexity == -MIQP__INF)
        return miqp__stop(s, MIQP_UNSUPPORTED, "the activeset engine needs a convex objective");

    int wants_switches =
        MIQP__MAY_CHANGE_Q && model->discrete_count && e->convexity > 0 && !s->options->relaxation;
    int is_new = miqp__list_switches(e, model, wants_switches) || !e->is_loaded;
    miqp__relax_sides(e, model);
    if (is_new) {
        e->tuning_credit = 0;
        e->is_loaded = 0;
        if (miqp__switch_count(e))
            miqp__share_diagonal(e, s);
        if (miqp__stopped(s))
            return 0;
        miqp__relax_matrices(e, model);
    }
    e->is_cold |= is_new;
    if (e->is_cold)
        miqp__qp_reset(&e->qp);
    e->is_loaded = 1;
    miqp__relax_costs(e, model, model->lower, model->upper);
    return !miqp__needs_secants(e) || miqp__has_secants(e, s);
}

/* Solves the root again and again with better slopes, while that pays. */
static void miqp__tune_perspective(miqp__activeset *e, miqp__search *s)
{
    const int most_rounds = 12;
    const miqp_real least_share = MIQP__R(1) / 256; /* of the gain so far, that a round must add */
    miqp_real first = 0, last = 0;
    long long started = s->result.work;
    for (int round = 0; round < most_rounds; round++) {
        miqp_status status = miqp__qp_solve(&e->qp, s, s->cutoff);
        e->tuning_credit = started - s->result.work;
        if (status != MIQP_OPTIMAL)
            return;
        miqp_real bound = e->qp.bound;
        s->open_bound = miqp__max(bound, s->open_bound);
        first = round ? first : bound;
        if (round > 0 &&
            bound - last <= least_share * (bound - first) + s->options->gap * s->gap_floor)
            return;
        last = bound;
        miqp__tune_slopes(e, s->model);
        miqp__relax_matrices(e, s->model);
        miqp__relax_costs(e, s->model, s->model->lower, s->model->upper);
    }
}

/* Fixes the discrete variables as x has them, and solves for the rest: an early incumbent. */
static void miqp__fix_and_solve(miqp__activeset *e, miqp__search *s, const miqp_real *x)
{
    const miqp__model *model = s->model;
    miqp__driver *d = &e->driver;
    miqp__enter_root_box(d);
    for (int i = 0; i < model->n; i++) {
        miqp_real value = miqp__nearest_value(model, i, x[i]);
        if (model->is_integer[i] || (value == 0 && miqp__is_discrete(model, i)))
            d->lower[i] = d->upper[i] = value;
    }
    if (miqp__solve_box(e, NULL, -1) == MIQP_OPTIMAL)
        miqp__try_point(s, e->qp.x);
}

static void miqp__explain_open_gap(const miqp__activeset *e, miqp__search *s)
{
    if (miqp__needs_secants(e) && !miqp__is_settled(s))
        miqp__stop(
            s, MIQP_NUMERICAL,
            "Q is not quite convex, and the gap stays open; the lowrank method would search on");
}

static void miqp__activeset_search(void *state, miqp__search *s)
{
    miqp__activeset *e = (miqp__activeset *)state;
    const miqp__model *model = s->model;
    if (miqp__activeset_load(e, s)) {
        /* First points, and the root's bound. */
        int wants_points = model->discrete_count && !s->options->no_heuristics;
        if (wants_points && !s->result.found) {
            miqp__fill(e->point, 0, model->n);
            miqp__try_point(s, e->point);
        }
        if (miqp__switch_count(e) && e->tuning_credit >= 0)
            miqp__tune_perspective(e, s);
        if (wants_points && (e->has_last_point || s->options->start))
            miqp__fix_and_solve(e, s, e->has_last_point ? e->last_point : s->options->start);

        long long started = s->result.work;
        miqp__branch_and_bound(&e->driver);

        /* Notes for the next solve. */
        e->tuning_credit += (s->result.work - started) / 4;
        e->is_cold = s->result.nodes > MIQP__SHORT_SEARCH;
        e->has_last_point = s->result.found > 0;
        miqp__copy(e->last_point, s->points, e->has_last_point ? model->n : 0);
    }
    miqp__explain_open_gap(e, s);
}

static void miqp__activeset_root_bound(void *state, miqp__search *s)
{
    miqp__activeset *e = (miqp__activeset *)state;
    if (!miqp__activeset_load(e, s))
        miqp__explain_open_gap(e, s);
    else if (miqp__qp_solve(&e->qp, s, MIQP__INF) == MIQP_UNBOUNDED)
        miqp__stop(s, MIQP_UNBOUNDED, "the relaxation is unbounded");
    else
        miqp__report_bound(s, e->qp.bound, e->qp.x);
}

static inline void miqp__activeset_join(void *state, const void *first_state)
{
    miqp__activeset *e = (miqp__activeset *)state;
    const miqp__activeset *first = (const miqp__activeset *)first_state;
    const miqp__model *model = e->driver.s->model;
    e->convexity = first->convexity;
    e->switch_count = first->switch_count;
    memcpy(e->switches, first->switches, (size_t)e->switch_count * sizeof *e->switches);
    e->qp.n = first->qp.n;
    e->qp.m = first->qp.m;
    miqp__relax_sides(e, model);
    miqp__relax_matrices(e, model);
    miqp__relax_costs(e, model, model->lower, model->upper);
    miqp__qp_reset(&e->qp);
}

static const miqp__engine miqp__activeset_engine = {MIQP_ACTIVESET,
                                                    sizeof(miqp__activeset),
                                                    MIQP__KEEPS_BASIS,
                                                    miqp__activeset_refuses,
                                                    miqp__activeset_layout,
                                                    miqp__activeset_search,
                                                    miqp__activeset_root_bound,
                                                    miqp__activeset_visit,
                                                    MIQP__FOR_THREADS(miqp__activeset_join)};

#else
MIQP__ABSENT_ENGINE(miqp__activeset_engine, MIQP_ACTIVESET, MIQP_NO_ACTIVESET);
#endif

MIQP_DEF miqp_solver *miqp_activeset_init(void *buffer, size_t size, const miqp_problem *problem,
                                          const miqp_options *options, miqp_result *report)
{
    return miqp__solver_init(buffer, size, problem, options, report, &miqp__activeset_engine);
}

/* [SECTION convex qp entry point] ---------------------------------------------------------------
 *
 * The active-set engine on a tree of one node, whose QP is left holding the multipliers.
 */

static int miqp__check_continuous(miqp_result *result, const miqp_problem *p)
{
    for (int i = 0; p->kind && i < p->n; i++)
        if (p->kind[i] != MIQP_CONTINUOUS) {
            result->variable = i;
            return miqp__set_status(result, MIQP_UNSUPPORTED, "kind has a discrete variable", i);
        }
    if (p->interval_count || p->sos_count)
        return miqp__set_status(result, MIQP_UNSUPPORTED, "a convex QP has no intervals or sets",
                                -1);
    return 1;
}

MIQP_DEF miqp_result miqp_convex_qp(const miqp_problem *problem, const miqp_options *options,
                                    miqp_real *x, miqp_real *y, miqp_real *z)
{
    miqp_result result;
    void *memory;
    miqp_solver *solver =
        miqp__solver_for(problem, options, &miqp__activeset_engine, &memory, &result);
    if (!solver)
        return result;
    if (miqp__check_continuous(&result, problem))
        result = miqp_solver_solve(solver, x);
#ifndef MIQP_NO_ACTIVESET
    if (result.status == MIQP_OPTIMAL) {
        const miqp__qp *qp = &((const miqp__activeset *)solver->workspace.state)->qp;
        for (int i = 0; z && i < problem->n; i++)
            z[i] = solver->search.objective_scale * qp->y[i] + 0;
        for (int k = 0; y && k < problem->m; k++)
            y[k] = solver->search.objective_scale * qp->y[problem->n + k] + 0;
    }
#else
    (void)y;
    (void)z;
#endif
    miqp__release(options, memory);
    return result;
}

#ifndef MIQP_NO_LATTICE

/* [SECTION lattice forms] -----------------------------------------------------------------------
 *
 * A convex f over the integers is a squared distance in a lattice. Write x = origin + zU, where U
 * is an integer matrix with an integer inverse, so that x is an integer vector exactly when z is.
 * Then
 *
 *     f(x) = f(origin) + z'Gz + 2g'z
 *
 * The caller's form (a Hessian, a basis or a covariance) supplies G and g. A good U and origin make
 * them small and well conditioned, at the price of cancellation, so they are taken afresh from the
 * caller's data in twice the precision. With gamma = `rounding`, what error is left obeys
 *
 *     |error of G_ij| <= gamma size_i size_j          |error of g_i| <= gamma size_i noise
 *
 * Continuous variables come first, and their columns of U need not be whole.
 */

typedef struct {
    miqp_real center, step; /* z zigzags away from the centre */
    miqp_real above;        /* the distance of the levels above */
    miqp_real weight;       /* L_kk^2 */
    miqp_real limit;        /* on the distance down to this level */
    miqp_real low, high;    /* the range of z */
    miqp_real slope;        /* the multiplier of a bound: positive for low, negative for high */
    miqp_real anchor;       /* that bound */
    int variable;           /* while U is a permutation */
    int stale;              /* the highest z that has changed since the level below last looked */
} miqp__level;

typedef struct miqp__lattice miqp__lattice;
struct miqp__lattice {
    int n, m;  /* m is the length of a basis vector; 0 for a Hessian */
    int first; /* the levels below this one are continuous */

    /* The form. `measure` sets G, size and vectors from U; `locate` sets g, noise and at_origin. */
    int (*measure)(miqp__search *s, miqp__lattice *l);
    void (*locate)(miqp__lattice *l);
    miqp_real (*offer)(miqp__search *s, const miqp_real *x); /* NULL if is_relative */
    const miqp_real *matrix, *target;
    miqp_real constant;
    int row_stride, column_stride; /* of the matrix */
    miqp_real *length;             /* of each variable's own vector */
    miqp_real *dual, *factor;      /* a covariance's: inverse(U)', and its Cholesky factor */
    const char *singular;          /* what to say if G is not positive definite */

    miqp_real *U, *origin, *G, *g, *size, at_origin, rounding, noise, cancellation;
    miqp_real padding;  /* z'LL'z exceeds z'Gz by at most gamma times this */
    miqp_real *L, *t;   /* G = LL' and g = -Lt; above its diagonal, L holds L_jk / L_kk at (k,j) */
    miqp_real *vectors; /* the basis, n by m; during a search, the partial sums of the centres */
    miqp_real *z, *x;
    miqp__sum *sums;
    miqp__level *levels;

    int is_whole;         /* a basis and a target of whole numbers */
    int is_shortest;      /* z = 0 does not count */
    int is_relative;      /* the account holds f - f(origin), which keeps small differences apart */
    int is_permutation;   /* U is one, and the levels name its variables */
    int is_boxed;         /* U stays one, and the levels keep to the bounds */
    int is_reduced;       /* U, G and L are fit for a warm start */
    miqp_real leaf_bound; /* the least that the continuous variables might make of any leaf */
    int level, top;       /* where the enumeration stands, and where it began */
    const char *fault;
};

static void miqp__lattice_layout(miqp__lattice *l, miqp__arena *arena, int n, int m)
{
    memset(l, 0, sizeof *l);
    l->n = n;
    l->m = m;
    l->row_stride = n;
    l->column_stride = 1;
    l->rounding = MIQP__R(4 * n + m + 16) / 2 * MIQP__EPSILON;
    l->U = miqp__take_reals(arena, n, n);
    l->G = miqp__take_reals(arena, n, n);
    l->L = miqp__take_reals(arena, n, n);
    l->vectors = miqp__take_reals(arena, n, miqp__imax(m, n + 1));
    miqp_real **each[] = {&l->length, &l->origin, &l->g, &l->size, &l->t, &l->z, &l->x};
    for (size_t k = 0; k < sizeof each / sizeof *each; k++)
        *each[k] = miqp__take_reals(arena, n, 1);
    l->sums = MIQP__TAKE(arena, miqp__sum, n + m, 1);
    l->levels = MIQP__TAKE(arena, miqp__level, n, 1);
}

/* sums <- scale * start + weights' M, for an n-by-columns M. A NULL start means zeros. */
static void miqp__mix_rows(miqp__sum *sums, miqp_real scale, const miqp_real *start,
                           const miqp_real *weights, const miqp__lattice *l, int columns)
{
    for (int j = 0; j < columns; j++) {
        sums[j].value = start ? scale * start[j] : 0;
        sums[j].error = 0;
    }
    for (int i = 0; i < l->n; i++) {
        const miqp_real weight = weights[i], *row = l->matrix + i * l->row_stride;
        for (int j = 0; weight != 0 && j < columns; j++)
            miqp__add_product(&sums[j], weight, row[j * l->column_stride]);
    }
}

/* The dot product of numbers that lie `stride` apart with sums. */
static miqp__sum miqp__weigh(const miqp_real *weights, int stride, const miqp__sum *sums, int count)
{
    miqp__sum total = {0, 0};
    for (int j = 0; j < count; j++)
        if (weights[j * stride] != 0) {
            miqp__add_product(&total, weights[j * stride], sums[j].value);
            total.error += weights[j * stride] * sums[j].error;
        }
    return total;
}

/* How long a combination of the variables' vectors would be if nothing cancelled. */
static miqp_real miqp__gross_length(const miqp__lattice *l, const miqp_real *weights)
{
    miqp_real gross = 0;
    for (int i = 0; i < l->n; i++)
        gross += miqp__abs(weights[i]) * l->length[i];
    return gross;
}

/* out <- scale * T M T' for the symmetric matrix M, with the sizes that bound its error. Without a
 * search it heeds no limit. */
static int miqp__congruence(miqp__search *s, miqp__lattice *l, miqp_real *out, miqp_real scale,
                            const miqp_real *T)
{
    int n = l->n;
    for (int i = 0; i < n; i++)
        l->length[i] = miqp__sqrt(miqp__abs(l->matrix[i * n + i]));
    for (int i = 0; i < n; i++) {
        miqp_real gross = miqp__gross_length(l, T + i * n);
        miqp__mix_rows(l->sums, 0, NULL, T + i * n, l, n);
        for (int j = 0; j <= i; j++) {
            miqp__sum entry = l->is_permutation ? l->sums[l->levels[j].variable]
                                                : miqp__weigh(T + j * n, 1, l->sums, n);
            out[i * n + j] = out[j * n + i] = scale * miqp__total(entry);
        }
        l->size[i] = miqp__sqrt(miqp__abs(out[i * n + i]) + l->rounding * gross * gross / 2);
        if (s && !miqp__charge(s, 4LL * n * (l->is_permutation ? 2 : n)))
            return 0;
    }
    return 1;
}

/* Row i of G, from the vectors up to i. */
static void miqp__gram_row(miqp__lattice *l, int i)
{
    int n = l->n, m = l->m;
    for (int j = 0; j <= i; j++)
        l->G[i * n + j] = l->G[j * n + i] = miqp__dot(l->vectors + i * m, l->vectors + j * m, m);
    l->size[i] = miqp__sqrt(l->G[i * n + i]);
}

/* f = 1/2 x'Qx + c'x + constant, with Q in `matrix` and c in `target`. */
static int miqp__measure_hessian(miqp__search *s, miqp__lattice *l)
{
    return miqp__congruence(s, l, l->G, MIQP__R(0.5), l->U);
}

static void miqp__locate_hessian(miqp__lattice *l)
{
    int n = l->n;
    miqp__mix_rows(l->sums, 1, l->target, l->origin, l, n);
    for (int i = 0; i < n; i++)
        l->g[i] = miqp__total(miqp__weigh(l->U + i * n, 1, l->sums, n)) / 2;
    l->noise = miqp__sqrt(l->rounding) * miqp__gross_length(l, l->origin);
    l->at_origin = miqp__quadratic(l->matrix, l->target, l->constant, l->origin, n);
}

/* What is left of a sum's rounding errors, which are at most this large. Whole ones add exactly. */
static miqp_real miqp__unless_exact(const miqp__lattice *l, miqp_real errors)
{
    return l->is_whole && errors < MIQP__LAST_INTEGER ? 0 : errors;
}

/* f = |xB - target|^2, with B in `matrix`. */
static int miqp__measure_basis(miqp__search *s, miqp__lattice *l)
{
    int n = l->n, m = l->m;
    l->is_whole = 1;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < m; j++) {
            miqp_real entry = l->vectors[j] = l->matrix[i * l->row_stride + j * l->column_stride];
            l->is_whole = l->is_whole && entry == miqp__round(entry) &&
                          (!l->target || l->target[j] == miqp__round(l->target[j]));
        }
        l->length[i] = miqp__sqrt(miqp__dot(l->vectors, l->vectors, m));
    }
    l->cancellation = 0;
    for (int i = 0; i < n; i++) {
        miqp_real errors = l->rounding * miqp__gross_length(l, l->U + i * n);
        miqp__mix_rows(l->sums, 0, NULL, l->U + i * n, l, m);
        for (int j = 0; j < m; j++)
            l->vectors[i * m + j] = miqp__total(l->sums[j]);
        miqp__gram_row(l, i);
        l->size[i] += miqp__unless_exact(l, errors);
        l->cancellation = miqp__max(errors / l->size[i], l->cancellation);
        if (!miqp__charge(s, (l->is_permutation ? 1LL : 4LL) * n * m))
            return 0;
    }
    return 1;
}

static void miqp__locate_basis(miqp__lattice *l)
{
    int n = l->n, m = l->m;
    miqp__sum *residual = l->sums + n, square = {0, 0};
    miqp__mix_rows(residual, -1, l->target, l->origin, l, m);
    for (int j = 0; j < m; j++) {
        miqp__sum tidy = {residual[j].value, 0}; /* so that the error is small beside the value */
        miqp__add(&tidy, residual[j].error);
        miqp__add_product(&square, tidy.value, tidy.value);
        residual[j] = tidy;
    }
    for (int i = 0; i < n; i++)
        l->sums[i] = miqp__weigh(l->matrix + i * l->row_stride, l->column_stride, residual, m);
    for (int i = 0; i < n; i++)
        l->g[i] = miqp__total(miqp__weigh(l->U + i * n, 1, l->sums, n));
    l->at_origin = miqp__total(square);
    miqp_real spill = l->cancellation * miqp__sqrt(l->at_origin);
    l->noise = miqp__unless_exact(l, l->rounding * miqp__gross_length(l, l->origin)) +
               (miqp__unless_exact(l, spill * miqp__largest(l->size, n)) == 0 ? 0 : spill);
}

/* f = (x - target)' inverse(C) (x - target), with C in `matrix`. What gets inverted is the
 * covariance of z, dual C dual' = RR'; the columns of inverse(R) are then a basis. Once reduced it
 * is well conditioned, so G and g are right to their last digits or so, and are taken as the
 * problem. */
static int miqp__measure_covariance(miqp__search *s, miqp__lattice *l)
{
    int n = l->n;
    if (!miqp__congruence(s, l, l->factor, 1, l->dual))
        return 0;
    for (int i = 0; i < n; i++) /* cancellation must not show in the leading digits */
        if (!(l->rounding * l->size[i] * l->size[i] < l->factor[i * n + i] / 128))
            return 0;
    if (miqp__cholesky(s, l->factor, n, 0) < n)
        return 0;
    miqp__fill(l->vectors, 0, n * n);
    for (int i = 0; i < n; i++) {
        l->vectors[i * n + i] = 1;
        miqp__solve_lower(l->factor + i * n + i, n - i, n, l->vectors + i * n + i);
        miqp__gram_row(l, i);
        if (s && !miqp__charge(s, (long long)n * n))
            return 0;
    }
    return 1;
}

static void miqp__locate_covariance(miqp__lattice *l)
{
    int n = l->n;
    for (int i = 0; i < n; i++) {
        miqp__sum offset = {l->origin[i], 0};
        miqp__add_product(&offset, l->target[i], -1);
        l->sums[i] = offset;
    }
    for (int i = 0; i < n; i++)
        l->g[i] = miqp__total(miqp__weigh(l->dual + i * n, 1, l->sums, n));
    miqp__solve_lower(l->factor, n, n, l->g);
    l->at_origin = miqp__dot(l->g, l->g, n);
    miqp__solve_transposed(l->factor, n, n, l->g);
}

/* [SECTION lattice reduction] -------------------------------------------------------------------
 *
 * Row k of the lower triangular L is basis vector k, and L_kk is its distance from the span of
 * those before it. Enumeration starts at the last row, and branches little if the last pivots are
 * large. Their product is fixed, so reduction moves short vectors to the front. It has two steps:
 *
 *     subtract from row k the whole multiple of row j < k that leaves |L_kj| <= L_jj / 2;
 *     move row k to place j if it would have a smaller pivot there.
 *
 * With j = k - 1 alone this is Lenstra, Lenstra and Lovasz's algorithm; with any j it is Schnorr
 * and Euchner's deep insertion, which is slower and stronger. Subtracting real multiples of the
 * continuous rows leaves their Schur complement. Rounding in L can only make a reduction weak: U is
 * exact, and the proof starts again from U.
 */

#define MIQP__LOVASZ MIQP__R(0.99)   /* a move must shrink a squared pivot by this factor */
#define MIQP__HALF MIQP__R(0.501)    /* a little more, or rounding could go back and forth */
enum { MIQP__REDUCTION_PASSES = 8 }; /* each gains about as many digits as miqp_real has */

static int miqp__lattice_fault(miqp__lattice *l, const char *fault)
{
    l->fault = fault;
    return 0;
}

static inline void miqp__exchange(miqp_real *a, miqp_real *b, int n)
{
    int i = 0;
    for (; i + MIQP__LANES <= n; i += MIQP__LANES) {
        miqp__pack held = MIQP__LOAD(a + i);
        MIQP__STORE(a + i, MIQP__LOAD(b + i));
        MIQP__STORE(b + i, held);
    }
    for (; i < n; i++) {
        miqp_real held = a[i];
        a[i] = b[i];
        b[i] = held;
    }
}

/* Moves row k up to place `to`. After each exchange, a rotation makes L triangular again. */
static void miqp__move_row(miqp__lattice *l, int k, int to)
{
    for (int n = l->n; k > to; k--) {
        miqp_real *upper = l->L + (k - 1) * n, *lower = upper + n;
        miqp_real a = lower[k - 1], b = lower[k], pivot = miqp__sqrt(a * a + b * b);
        miqp_real cosine = a / pivot, sine = b / pivot;
        miqp__exchange(upper, lower, k);
        upper[k - 1] = pivot;
        lower[k] = 0;
        for (miqp_real *row = lower; row < l->L + n * n; row += n) {
            miqp_real left = row[k - 1], right = row[k];
            row[k - 1] = cosine * left + sine * right;
            row[k] = sine * left - cosine * right;
        }
        miqp__exchange(l->U + (k - 1) * n, l->U + k * n, n);
        if (l->dual)
            miqp__exchange(l->dual + (k - 1) * n, l->dual + k * n, n);
        if (l->is_boxed) {
            miqp__level held = l->levels[k];
            l->levels[k] = l->levels[k - 1];
            l->levels[k - 1] = held;
        }
    }
}

/* to += multiple * from. Returns whether that was certainly exact for whole numbers. */
static inline int miqp__add_exactly(miqp_real *to, miqp_real multiple, const miqp_real *from, int n)
{
    miqp__axpy(to, multiple, from, n);
    return miqp__dot(to, to, n) < MIQP__LAST_INTEGER * MIQP__LAST_INTEGER;
}

/* Returns 0 if U outgrows the exact integers. */
static int miqp__shorten_row(miqp__lattice *l, int k)
{
    int n = l->n, is_exact = 1;
    miqp_real *row = l->L + k * n;
    for (int j = k - 1; j >= 0; j--) {
        const miqp_real *other = l->L + j * n;
        if (j >= l->first && miqp__abs(row[j]) <= MIQP__HALF * other[j])
            continue;
        miqp_real multiple = j >= l->first ? miqp__round(row[j] / other[j]) : row[j] / other[j];
        miqp__axpy(row, -multiple, other, j + 1);
        is_exact &= miqp__add_exactly(l->U + k * n, -multiple, l->U + j * n, n);
        if (l->dual)
            is_exact &= miqp__add_exactly(l->dual + j * n, multiple, l->dual + k * n, n);
    }
    return is_exact;
}

/* Moves rows by up to `depth` places, until none gains or the work reaches `deadline`. */
static int miqp__lll(miqp__search *s, miqp__lattice *l, int depth, long long deadline)
{
    for (int n = l->n, k = l->first; k < n;) {
        if (!miqp__shorten_row(l, k))
            return miqp__lattice_fault(l, l->singular);
        const miqp_real *row = l->L + k * n;
        miqp_real square = row[k] * row[k];
        int to = k, reach = s->result.work < deadline ? depth : 1;
        for (int j = k - 1; j >= l->first && j >= k - reach; j--) {
            square += row[j] * row[j];
            if (square < MIQP__LOVASZ * l->L[j * n + j] * l->L[j * n + j])
                to = j;
        }
        miqp__move_row(l, k, to);
        if (!miqp__charge(s, 4LL * n * (k - to + 2)))
            return 0;
        k = to < k ? to : k + 1;
    }
    return 1;
}

/* Only reorders: each place gets the row with the least pivot there. A variable that is pressed
 * against a bound hardly branches, which is as good as a large pivot. */
static int miqp__sort_rows(miqp__search *s, miqp__lattice *l)
{
    for (int n = l->n, j = l->first; j < n; j++) {
        miqp_real least = MIQP__INF;
        int best = j;
        for (int k = j; k < n; k++) {
            const miqp_real *tail = l->L + k * n + j;
            miqp_real key = miqp__dot(tail, tail, k - j + 1) + 8 * miqp__abs(l->levels[k].slope);
            best = key < least ? k : best;
            least = miqp__min(key, least);
        }
        miqp__move_row(l, best, j);
        if (!miqp__charge(s, 4LL * n * (n - j)))
            return 0;
    }
    return 1;
}

/* L by modified Gram-Schmidt on the vectors, which loses half as many digits as a factor of G. */
static int miqp__orthogonalise(miqp__search *s, miqp__lattice *l)
{
    int n = l->n, m = l->m;
    for (int j = 0; j < n; j++) {
        miqp_real *unit = l->vectors + j * m, least = MIQP__EPSILON * l->size[j];
        miqp_real pivot = l->L[j * n + j] = miqp__max(miqp__sqrt(miqp__dot(unit, unit, m)), least);
        if (!(pivot > 0 && pivot < MIQP__INF) || !miqp__charge(s, 2LL * m * (n - j)))
            return 0;
        miqp__scale(unit, 1 / pivot, m);
        for (int i = j + 1; i < n; i++) {
            l->L[i * n + j] = miqp__dot(l->vectors + i * m, unit, m);
            miqp__axpy(l->vectors + i * m, -l->L[i * n + j], unit, m);
        }
    }
    return 1;
}

/* Factors G less `shift` times the squared sizes. The least pivot keeps clear of underflow. */
static int miqp__factor_gram(miqp__search *s, miqp__lattice *l, miqp_real shift)
{
    const miqp_real tiny = MIQP__R(sizeof(miqp_real) == sizeof(float) ? 1e-30 : 1e-290);
    int n = l->n;
    for (int i = 0; i < n && miqp__charge(s, i); i++) {
        miqp__copy(l->L + i * n, l->G + i * n, i + 1);
        l->L[i * n + i] -= shift * l->size[i] * l->size[i];
    }
    return !miqp__stopped(s) && miqp__cholesky(s, l->L, n, tiny) == n;
}

/* An L that is good enough to steer by. */
static int miqp__factor_roughly(miqp__search *s, miqp__lattice *l)
{
    miqp_real shift = l->is_boxed ? -MIQP__R(l->n) * l->rounding : 0;
    return l->m && !l->is_boxed ? miqp__orthogonalise(s, l) : miqp__factor_gram(s, l, shift);
}

/* An L that can prove. Any error E within the bound above has z'Ez <= gamma n sum (size_i z_i)^2;
 * with that much taken off the diagonal, z'LL'z <= z'Gz for the exact G, and there is room left for
 * the rounding of the enumeration itself. In a finite box that sum has a bound, so a G that is
 * singular, or nearly, may have it added instead. */
static int miqp__factor_safely(miqp__search *s, miqp__lattice *l)
{
    miqp_real shift = MIQP__R(l->n) * l->rounding;
    l->padding = 0;
    if (miqp__factor_gram(s, l, shift))
        return 1;
    for (int k = 0; k < l->n && l->is_boxed; k++) {
        miqp_real reach = l->size[k] * (l->levels[k].high - l->levels[k].low);
        l->padding += 2 * MIQP__R(l->n) * reach * reach;
    }
    return l->is_boxed && miqp__is_finite(l->padding) && miqp__factor_gram(s, l, -shift);
}

/* Reduces, from a rough L to a safe one. */
static int miqp__lattice_reduce(miqp__search *s, miqp__lattice *l, int depth, long long deadline)
{
    int n = l->n;
    l->is_reduced = 0;
    l->is_permutation = l->is_boxed;
    for (int pass = 1; pass <= MIQP__REDUCTION_PASSES; pass++) {
        if (depth == 1 && !miqp__sort_rows(s, l))
            return 0;
        if (!l->is_boxed && !miqp__lll(s, l, depth, deadline))
            return 0;
        for (int k = 0; k < n; k++)
            l->x[k] = l->L[k * n + k];
        if (!l->measure(s, l))
            break;
        int is_settled = miqp__factor_safely(s, l);
        for (int k = 0; k < n && !l->is_boxed && pass < MIQP__REDUCTION_PASSES; k++)
            is_settled &= miqp__abs(l->L[k * n + k] - l->x[k]) < l->x[k] / 4;
        if (is_settled) {
            l->is_reduced = !l->is_boxed;
            return 1;
        }
        if (l->is_boxed || !miqp__factor_roughly(s, l))
            break;
    }
    return miqp__lattice_fault(l, l->singular);
}

/* [SECTION lattice enumeration] -----------------------------------------------------------------
 *
 * With G = LL' and g = -Lt, f(x) - f(origin) = |zL - t|^2 - |t|^2. As L is triangular,
 *
 *     |zL - t|^2 = sum_k L_kk^2 (z_k - center_k)^2,    center_k = (t_k - sum_{j>k} L_jk z_j) / L_kk
 *
 * Schnorr and Euchner fix z from the last level down, try each level's values by their distance
 * from its centre, and turn back once the sum so far passes the radius. A bound with a multiplier
 * moves slope_k (z_k - anchor_k) >= 0 out of the square and into its level; with the multipliers of
 * the continuous optimum, the radius leaves out the distance from the target to the box.
 *
 * Points are taken by their last nonzero level, `top`. The terms above it are those of the origin
 * and cancel exactly, so a huge scale up there does not blur the levels below.
 */

typedef enum {
    MIQP__EXHAUSTED, /* nothing is left within the radius */
    MIQP__LEAF,
    MIQP__PAUSED,  /* the nodes or the work ran out */
    MIQP__BLURRED, /* rounding hides whole steps of the lattice */
    MIQP__OUTSIDE  /* too many points miss the bounds that the reduction ignored */
} miqp__outcome;

enum {
    MIQP__NODE_WORK = 16,
    MIQP__NODE_BATCH = 256, /* between looks at the limits */
    MIQP__MOST_OUTSIDE = 64
};

/* The first value of a level, once its centre is known. */
static inline miqp_real miqp__first_value(miqp__level *level, int is_bounded)
{
    miqp_real best = level->center;
    if (is_bounded)
        best = miqp__clamp(best - level->slope / (2 * level->weight), level->low, level->high);
    miqp_real z = miqp__round(best);
    level->step = MIQP__MATH(copysign)(1, best - z);
    return z;
}

static inline miqp_real miqp__zigzag(miqp__level *level, miqp_real z)
{
    miqp_real step = level->step;
    level->step = -step - MIQP__MATH(copysign)(1, step);
    return z + step;
}

/* The next value of a level; infinite, and so beyond any radius, if its range has no more. */
static inline miqp_real miqp__next_value(miqp__level *level, miqp_real z, int is_bounded)
{
    z = miqp__zigzag(level, z);
    if (!is_bounded || (z >= level->low && z <= level->high))
        return z;
    z = miqp__zigzag(level, z);
    return z >= level->low && z <= level->high ? z : MIQP__INF;
}

static inline miqp_real miqp__level_distance(const miqp__level *level, miqp_real z, int is_bounded)
{
    miqp_real offset = z - level->center, distance = level->above + level->weight * offset * offset;
    return is_bounded ? distance + level->slope * (z - level->anchor) : distance;
}

/* Goes on from l->level for at most *nodes nodes, and takes those that it visits off. Row k of the
 * partial sums holds centre k as it is after each z_j; only the stale ones are made anew. */
static miqp__outcome miqp__lattice_enumerate(miqp__lattice *l, int *nodes)
{
    const int n = l->n, first = l->first, top = l->top, bounded = l->is_boxed ? 0 : top;
    miqp__outcome outcome = MIQP__PAUSED;
    miqp_real *z = l->z;
    int k = l->level, left = *nodes;
    for (miqp__level *level = l->levels + k; left > 0;) {
        miqp_real distance = miqp__level_distance(level, z[k], k >= bounded);
        if (!(distance < level->limit)) {
            if (k == top) {
                outcome = MIQP__EXHAUSTED;
                break;
            }
            k++;
            z[k] = miqp__next_value(++level, z[k], k >= bounded);
            continue;
        }
        left--;
        if (k == first) {
            outcome = MIQP__LEAF;
            break;
        }
        const miqp_real *ratio = l->L + (k - 1) * n;
        miqp_real *partial = l->vectors + (k - 1) * (n + 1);
        int stale = level->stale;
        miqp_real center = partial[stale + 1];
        for (int j = stale; j >= k; j--)
            partial[j] = center -= ratio[j] * z[j];
        level->stale = k--;
        level--;
        level->stale = miqp__imax(level->stale, stale);
        level->center = center;
        level->above = distance;
        z[k] = miqp__first_value(level, k >= bounded);
    }
    l->level = k;
    *nodes = left;
    return outcome;
}

/* The centre of level k, from scratch. */
static miqp_real miqp__lattice_center(const miqp__lattice *l, int k)
{
    const miqp_real *row = l->L + k * l->n;
    return l->t[k] / row[k] - miqp__dot(row + k + 1, l->z + k + 1, l->n - k - 1);
}

/* x <- origin + zU. Fails if an integer is too large to be exact. */
static int miqp__lattice_point(miqp__search *s, miqp__lattice *l)
{
    int n = l->n;
    s->result.work += 2LL * n * n;
    for (int j = 0; j < n; j++) {
        miqp__sum sum = {l->origin[j], 0};
        for (int k = 0; k < n; k++)
            if (l->z[k] != 0)
                miqp__add_product(&sum, l->z[k], l->U[k * n + j]);
        l->x[j] = miqp__total(sum) + 0;
        if (!(miqp__abs(l->x[j]) < (s->model->is_integer[j] ? MIQP__LAST_INTEGER : MIQP__INF)))
            return miqp__lattice_fault(l, "the integers are too large for this precision");
    }
    return 1;
}

static int miqp__is_within_bounds(const miqp__model *model, const miqp_real *x)
{
    for (int i = 0; i < model->n; i++)
        if (x[i] < model->lower[i] || x[i] > model->upper[i])
            return 0;
    return 1;
}

/* The account's value of the origin. */
static inline miqp_real miqp__lattice_base(const miqp__lattice *l)
{
    return l->is_relative ? 0 : l->at_origin;
}

/* Offers the point l->x, whose coordinates are l->z, and returns its value. */
static miqp_real miqp__lattice_try_point(miqp__search *s, const miqp__lattice *l)
{
    if (l->offer)
        return l->offer(s, l->x);
    miqp_real value = 2 * miqp__quadratic(l->G, l->g, 0, l->z, l->n);
    if (value < s->incumbent)
        miqp__store_point(s, l->x, value);
    return value;
}

/* The origin's own distance in the levels up to `top`, the continuous ones included. */
static miqp_real miqp__origin_distance(const miqp__lattice *l, int top)
{
    miqp_real distance = 0;
    for (int k = 0; k <= top; k++)
        distance += l->t[k] * l->t[k] - l->levels[k].slope * l->levels[k].anchor;
    return distance;
}

/* The distance that every point of a value below `value` stays within, whatever was rounded. */
static miqp_real miqp__lattice_radius(const miqp__lattice *l, int top, miqp_real value)
{
    miqp_real own = miqp__origin_distance(l, top), gain = value - miqp__lattice_base(l);
    miqp_real scale = 2 * own + miqp__abs(gain);
    return own + gain + l->rounding * (2 * scale + l->noise * l->noise + l->padding) +
           2 * MIQP__EPSILON * miqp__abs(miqp__lattice_base(l));
}

/* A leaf's continuous variables are only near their best, so its point proves nothing. This notes
 * what its distance does prove: the inverse of the radius above. */
static void miqp__bound_leaf(const miqp__search *s, miqp__lattice *l, int top, miqp_real distance,
                             miqp_real value)
{
    miqp_real base = miqp__lattice_base(l), gain = distance - miqp__lattice_radius(l, top, base);
    miqp_real bound = base + gain - 4 * l->rounding * miqp__abs(gain);
    /* Among the K best, a point stands for all that share its integers, to within half the gap. */
    if (!(s->pool_size > 1 && value - bound <= s->options->gap / 2 * miqp__gap_base(s, value)))
        l->leaf_bound = miqp__min(l->leaf_bound, miqp__max(bound, -MIQP__INF));
}

/* The value that the search must rule out. It spends half the gap, which costs next to nothing here
 * and leaves the rest for rounding elsewhere. */
static inline miqp_real miqp__lattice_goal(const miqp__search *s)
{
    return s->incumbent / 2 + s->cutoff / 2;
}

/* A tapered search allows each level only its share of the radius, as if `taper` more levels lay
 * above. It proves nothing, but finds good points in a small part of the tree. 0 means no taper. */
static void miqp__set_limits(const miqp__search *s, miqp__lattice *l, int taper)
{
    miqp_real radius = miqp__lattice_radius(l, l->top, miqp__lattice_goal(s));
    for (int k = l->first; k <= l->top; k++) {
        miqp_real share = MIQP__R(l->top - k + taper) / MIQP__R(l->top - l->first + 1 + taper);
        l->levels[k].limit = taper && k > l->first ? radius * share : radius;
    }
}

/* Deals with the leaf that the enumeration stands on, and steps off it. */
static miqp__outcome miqp__visit_leaf(miqp__search *s, miqp__lattice *l, int *outside)
{
    miqp__level *level = &l->levels[l->first];
    int is_bounded = l->is_boxed || l->first == l->top;
    miqp_real distance = miqp__level_distance(level, l->z[l->first], is_bounded);
    miqp_real shortest = MIQP__INF;
    for (int k = l->first - 1; k >= 0; k--)
        l->z[k] = miqp__lattice_center(l, k);
    if (!miqp__lattice_point(s, l))
        return MIQP__BLURRED;
    if (miqp__is_within_bounds(s->model, l->x)) {
        miqp_real value = miqp__lattice_try_point(s, l);
        miqp_real blur = miqp__lattice_radius(l, l->top, value) - distance;
        if (l->first > 0)
            miqp__bound_leaf(s, l, l->top, distance, value);
        if (miqp__is_finite(s->cutoff))
            blur -= s->incumbent - miqp__lattice_goal(s);
        for (int k = l->first; k <= l->top; k++)
            shortest = miqp__min(l->G[k * l->n + k], shortest);
        if (!(blur < 4 * shortest))
            return MIQP__BLURRED;
    } else if (++*outside > MIQP__MOST_OUTSIDE * (long long)s->pool_size) {
        return MIQP__OUTSIDE;
    }
    l->z[l->first] = miqp__next_value(level, l->z[l->first], is_bounded);
    return MIQP__LEAF;
}

/* Searches the points whose level `top` lies in the range that it has now, with zeros above. */
static miqp__outcome miqp__search_range(miqp__search *s, miqp__lattice *l, int taper,
                                        long long deadline)
{
    int n = l->n, top = l->level = l->top, outside = 0;
    miqp__level *level = &l->levels[top];
    level->center = l->t[top] / l->L[top * n + top];
    level->above = 0;
    l->z[top] = miqp__first_value(level, 1);
    for (int k = l->first; k <= top; k++) {
        l->vectors[k * (n + 1) + top + 1] = l->t[k] / l->L[k * n + k];
        l->levels[k].stale = top;
    }
    for (miqp__outcome outcome = MIQP__LEAF; outcome != MIQP__EXHAUSTED;) {
        if (outcome == MIQP__LEAF)
            miqp__set_limits(s, l, taper);
        long long allowed = s->options->node_limit - s->result.nodes;
        int batch =
            s->options->node_limit && allowed < MIQP__NODE_BATCH ? (int)allowed : MIQP__NODE_BATCH;
        int left = batch;
        if (s->result.work >= deadline || (batch <= 0 && !miqp__count_node(s)))
            return MIQP__PAUSED;
        outcome = miqp__lattice_enumerate(l, &left);
        s->result.nodes += batch - left;
        if (outcome == MIQP__LEAF)
            outcome = miqp__visit_leaf(s, l, &outside);
        if (outcome > MIQP__PAUSED)
            return outcome;
        if (!miqp__charge(s, n + MIQP__NODE_WORK * (batch - left)))
            return MIQP__PAUSED;
    }
    return MIQP__EXHAUSTED;
}

/* Searches all points but the origin: for each top, either side of it, the nearer first. */
static miqp__outcome miqp__search_lattice(miqp__search *s, miqp__lattice *l, int taper,
                                          long long deadline)
{
    miqp__outcome outcome = MIQP__EXHAUSTED;
    miqp__fill(l->z, 0, l->n);
    for (l->top = l->first; l->top < l->n && outcome == MIQP__EXHAUSTED; l->top++) {
        miqp__level *level = &l->levels[l->top];
        miqp_real low = level->low, high = level->high;
        for (int side = 0; side < 2 - l->is_shortest && outcome == MIQP__EXHAUSTED; side++) {
            int is_above = side == (l->t[l->top] < 0);
            level->low = is_above ? 1 : low;
            level->high = is_above ? high : -1;
            if (level->low <= level->high)
                outcome = miqp__search_range(s, l, taper, deadline);
        }
        level->low = low;
        level->high = high;
    }
    return outcome;
}

/* [SECTION lattice engine] ----------------------------------------------------------------------
 *
 * Reduce, round level by level (Babai's point), and enumerate. If that does not end at once, the
 * size of the tree is estimated, and a share of that work goes into a stronger reduction and a
 * better point before the full search.
 *
 * Reduction turns a box into a skew one. So wide bounds are ignored for as long as the points that
 * turn up meet them; otherwise the variables are only reordered, and each keeps to its range.
 */

enum {
    MIQP__WIDE_RANGE = 8,  /* narrower bounds prune more than reduction does */
    MIQP__BOX_SWEEPS = 50, /* any multipliers are valid, so these need not converge */
    MIQP__MOST_RESTARTS = 100
};

/* Takes g and the ranges at the origin, and solves for t. */
static int miqp__lattice_aim(miqp__search *s, miqp__lattice *l)
{
    int n = l->n;
    miqp_real before = l->at_origin;
    l->locate(l);
    for (int rank = 0; l->is_relative && rank < s->result.found; rank++)
        s->values[rank] += before - l->at_origin;
    if (l->is_relative)
        s->open_bound = -MIQP__INF;
    for (int k = 0; k < n; k++) {
        miqp__level *level = &l->levels[k];
        int i = level->variable;
        level->low = l->is_boxed ? s->model->lower[i] - l->origin[i] : -MIQP__INF;
        level->high = l->is_boxed ? s->model->upper[i] - l->origin[i] : MIQP__INF;
        level->anchor = level->slope > 0 ? level->low : level->slope < 0 ? level->high : 0;
        level->weight = l->L[k * n + k] * l->L[k * n + k];
        l->t[k] = level->slope / 2 - l->g[k];
        for (int j = k + 1; j < n; j++)
            l->L[k * n + j] = l->L[j * n + k] / l->L[k * n + k];
    }
    miqp__solve_lower(l->L, n, n, l->t);
    if (!miqp__is_finite(miqp__dot(l->t, l->t, n) + l->noise * l->noise + l->at_origin))
        return miqp__lattice_fault(l, "the numbers are too large for this precision");
    return miqp__charge(s, 4LL * n * (n + l->m));
}

/* The slopes, from coordinate descent on the continuous problem over the box. */
static void miqp__press_bounds(miqp__search *s, miqp__lattice *l)
{
    int n = l->n, is_moving = 1;
    miqp_real *z = l->z, *gradient = l->x; /* half of it */
    for (int k = n - 1; k >= 0; k--)
        z[k] = miqp__clamp(miqp__lattice_center(l, k), l->levels[k].low, l->levels[k].high);
    miqp__multiply(gradient, l->G, z, n, n);
    miqp__axpy(gradient, 1, l->g, n);
    for (int sweep = 0; sweep < MIQP__BOX_SWEEPS && is_moving && miqp__charge(s, n * n); sweep++) {
        is_moving = 0;
        for (int k = 0; k < n; k++) {
            miqp_real best = z[k] - gradient[k] / l->G[k * n + k];
            miqp_real next = miqp__clamp(best, l->levels[k].low, l->levels[k].high);
            l->levels[k].slope = 2 * (next - best) * l->G[k * n + k];
            is_moving |= miqp__abs(next - z[k]) > MIQP__R(0.01);
            miqp__axpy(gradient, next - z[k], l->G + k * n, n);
            z[k] = next;
        }
    }
}

/* Starts again from the caller's variables, the continuous ones first. */
static int miqp__lattice_start(miqp__search *s, miqp__lattice *l, int is_boxed)
{
    const miqp__model *model = s->model;
    int n = l->n, k = 0;
    l->is_boxed = is_boxed;
    l->is_permutation = 1;
    l->is_reduced = 0;
    l->fault = NULL;
    miqp__fill(l->U, 0, n * n);
    for (int is_integer = 0; is_integer < 2; is_integer++) {
        l->first = k;
        for (int i = 0; i < n; i++)
            if (model->is_integer[i] == is_integer) {
                l->levels[k].variable = i;
                l->levels[k].slope = 0;
                l->U[k++ * n + i] = 1;
            }
    }
    if (l->dual)
        miqp__copy(l->dual, l->U, n * n);
    if (!l->measure(s, l) || !miqp__factor_roughly(s, l))
        return miqp__lattice_fault(l, l->singular);
    if (is_boxed && !miqp__lattice_aim(s, l))
        return 0;
    if (is_boxed)
        miqp__press_bounds(s, l);
    return miqp__lattice_reduce(s, l, 1, 0);
}

/* Moves the origin to Babai's point; twice or more if it lies so far off that digits were lost. */
static int miqp__babai(miqp__search *s, miqp__lattice *l)
{
    for (int pass = 0; pass < MIQP__REDUCTION_PASSES && !l->is_shortest; pass++) {
        if (!miqp__lattice_aim(s, l))
            return 0;
        for (int k = l->n - 1; k >= 0; k--) {
            miqp__level *level = &l->levels[k];
            level->center = miqp__lattice_center(l, k);
            l->z[k] = k < l->first ? level->center : miqp__first_value(level, 1);
        }
        if (!miqp__lattice_point(s, l))
            return 0;
        miqp__copy(l->origin, l->x, l->n);
        if (miqp__largest(l->z, l->n) < 1 / miqp__sqrt(l->rounding))
            break;
    }
    return 1;
}

/* Opens a search around the origin, which is within the bounds, or around the best point so far. */
static int miqp__lattice_settle(miqp__search *s, miqp__lattice *l, int at_best)
{
    int n = l->n, moves = at_best && s->result.found && !l->is_shortest;
    if (moves)
        miqp__copy(l->origin, s->points, n);
    int is_aimed = miqp__lattice_aim(s, l);
    if (l->is_relative && !l->is_shortest) { /* shifted values have lost digits */
        s->result.found = 0;
        s->cutoff = s->incumbent =
            s->options->has_cutoff ? s->options->cutoff - l->at_origin : MIQP__INF;
    }
    miqp__fill(l->z, 0, n);
    miqp__copy(l->x, l->origin, n);
    if (!l->is_shortest && !l->fault)
        miqp__lattice_try_point(s, l);
    if (!l->fault)
        s->open_bound =
            miqp__max(miqp__lattice_base(l) - miqp__lattice_radius(l, n - 1, miqp__lattice_base(l)),
                      s->open_bound);

    /* The enumeration leaves out the origin's own integers, so they are a leaf here. */
    l->leaf_bound = MIQP__INF;
    for (int k = l->first - 1; k >= 0; k--)
        l->z[k] = miqp__lattice_center(l, k);
    if (l->first > 0 && is_aimed && miqp__lattice_point(s, l))
        miqp__bound_leaf(s, l, l->first - 1, 0, miqp__lattice_try_point(s, l));
    return is_aimed && !l->fault;
}

/* The work of a full search. By Gauss's heuristic, a level has as many nodes as the ball of the
 * radius has volume, in cells of the lattice above; bounds and their slopes cap the growth. */
static miqp_real miqp__estimate_work(const miqp__search *s, const miqp__lattice *l)
{
    const miqp_real two_pi = MIQP__R(6.283), plenty = MIQP__R(1e17);
    miqp_real radius = miqp__max(miqp__lattice_radius(l, l->n - 1, s->cutoff), 0);
    miqp_real nodes = 1, total = 0, dimension = MIQP__R(1.5);
    for (int k = l->n - 1; k >= l->first && total < plenty; k--) {
        const miqp__level *level = &l->levels[k];
        miqp_real growth = miqp__sqrt(two_pi * radius / (dimension * level->weight));
        miqp_real cap = level->high - level->low + 1;
        if (level->slope != 0)
            cap = miqp__min(
                1 + 2 * radius / (dimension * (miqp__abs(level->slope) + level->weight)), cap);
        dimension += level->slope != 0 ? miqp__min(cap - 1, 1) : 1;
        nodes *= miqp__min(growth, cap);
        total += nodes;
    }
    return MIQP__R(MIQP__NODE_WORK) * miqp__min(total, plenty);
}

/* How much more work a skew lattice deserves: semidefinite bounds are good only while the basis is
 * near to orthogonal, say with vectors a quarter longer than their pivots. */
static miqp_real miqp__skewness(const miqp__lattice *l)
{
    miqp_real product = 1;
    for (int k = l->first; k < l->n && !l->is_boxed; k++)
        product *= miqp__sqrt(l->G[k * l->n + k] / l->levels[k].weight) / MIQP__R(1.25);
    return miqp__max(product, 1);
}

static long long miqp__lattice_deadline(const miqp__search *s, miqp_real work)
{
    const miqp_real coarse = 1 << 20; /* a 32-bit target converts to int without library calls */
    if (work < 1024 * coarse)
        return s->result.work + (int)work;
    return work < 1024 * coarse * coarse ? s->result.work + ((long long)(int)(work / coarse) << 20)
                                         : LLONG_MAX;
}

/* Searches around the origin, with as much preparation as the tree is worth. */
static miqp__outcome miqp__lattice_explore(miqp__search *s, miqp__lattice *l, miqp_real budget)
{
    miqp_real n = MIQP__R(l->n), effort = n * n * (n + 64) / 2;
    miqp__outcome outcome = miqp__search_lattice(s, l, 0, miqp__lattice_deadline(s, effort));
    for (int depth = 4; outcome == MIQP__PAUSED && !miqp__stopped(s); depth *= 2) {
        miqp_real allowed = budget * miqp__skewness(l), work = miqp__estimate_work(s, l);
        effort *= 4;
        if (8 * effort > miqp__min(work, allowed) || depth > 4 * l->n)
            return work > allowed
                       ? MIQP__PAUSED
                       : miqp__search_lattice(s, l, 0, miqp__lattice_deadline(s, 3 * allowed));
        if (!l->is_boxed &&
            !(miqp__lattice_reduce(s, l, depth, miqp__lattice_deadline(s, effort)) &&
              miqp__lattice_settle(s, l, 1)))
            break;
        if (!s->options->no_heuristics)
            outcome = miqp__search_lattice(s, l, 2 * depth, miqp__lattice_deadline(s, effort));
        outcome = outcome == MIQP__EXHAUSTED ? MIQP__PAUSED : outcome;
    }
    return outcome;
}

/* One attempt, with the bounds kept or ignored. Where rounding blurs the search, a new origin at
 * the best point may cure it. */
static miqp__outcome miqp__lattice_attempt(miqp__search *s, miqp__lattice *l, int is_boxed,
                                           miqp_real budget)
{
    const miqp__model *model = s->model;
    miqp__outcome outcome = MIQP__BLURRED;
    int had_point = l->is_relative && s->result.found;
    for (int i = 0; i < l->n; i++)
        l->origin[i] = had_point ? s->points[i] : miqp__clamp(0, model->lower[i], model->upper[i]);
    if ((is_boxed || !l->is_reduced) && !miqp__lattice_start(s, l, is_boxed))
        return MIQP__PAUSED;
    if (!had_point && !miqp__babai(s, l))
        return MIQP__PAUSED;
    if (!miqp__is_within_bounds(model, l->origin))
        return MIQP__OUTSIDE;
    for (int restart = 0; restart < MIQP__MOST_RESTARTS && outcome == MIQP__BLURRED; restart++) {
        int is_at_best = !s->result.found || miqp__is_same_point(l->origin, s->points, l->n);
        if (restart && (l->is_shortest || l->fault || is_at_best))
            break;
        outcome = miqp__lattice_settle(s, l, restart > 0) ? miqp__lattice_explore(s, l, budget)
                                                          : MIQP__PAUSED;
        if (outcome == MIQP__EXHAUSTED && l->leaf_bound < s->cutoff) {
            s->open_bound = miqp__max(l->leaf_bound, s->open_bound);
            outcome = MIQP__BLURRED;
        }
    }
    return outcome;
}

/* Returns whether the search has ended. If not, l->fault says why; NULL means the budget. */
static int miqp__lattice_solve(miqp__search *s, miqp__lattice *l, miqp_real budget)
{
    const miqp__model *model = s->model;
    int has_bounds = 0, is_narrow = 0;
    for (int i = 0; i < l->n; i++) {
        has_bounds |= model->lower[i] > -MIQP__INF || model->upper[i] < MIQP__INF;
        is_narrow |= model->upper[i] - model->lower[i] < MIQP__R(MIQP__WIDE_RANGE);
    }
    s->result.method = MIQP_LATTICE;
    l->fault = NULL;
    miqp__outcome outcome = is_narrow ? MIQP__OUTSIDE : miqp__lattice_attempt(s, l, 0, budget);
    if (has_bounds && outcome != MIQP__EXHAUSTED && !miqp__stopped(s))
        outcome = miqp__lattice_attempt(s, l, 1, budget);
    if (outcome == MIQP__EXHAUSTED) {
        miqp__discard(s, miqp__max(s->open_bound, miqp__min(l->leaf_bound, miqp__lattice_goal(s))));
        s->open_bound = MIQP__INF;
    } else if (outcome == MIQP__BLURRED && !l->fault) {
        l->fault = "the lattice's scales lie too far apart for this precision";
    }
    if (miqp__stopped(s) && !s->result.found && !l->is_shortest && !s->options->has_cutoff) {
        for (int i = 0; i < l->n; i++) /* stopped before the search, but any point will do */
            l->x[i] = miqp__clamp(l->origin[i], model->lower[i], model->upper[i]);
        miqp__fill(l->z, 0, l->n);
        miqp__lattice_try_point(s, l);
    }
    return outcome == MIQP__EXHAUSTED || miqp__stopped(s);
}

static const char *miqp__lattice_refuses(const miqp__model *model, const miqp_options *options)
{
    if (options->relaxation)
        return "the lattice engine computes no relaxation";
    return miqp__has_constraints(model) ? "the lattice engine takes no rows or ordered sets" : NULL;
}

MIQP__NOINLINE static void miqp__lattice_engine_layout(void *state, const miqp__model *model,
                                                       const miqp_options *options,
                                                       miqp__arena *arena)
{
    miqp__lattice stand_in;
    (void)options;
    miqp__lattice_layout(state ? (miqp__lattice *)state : &stand_in, arena, model->n, 0);
}

static void miqp__lattice_search(void *state, miqp__search *s)
{
    miqp__lattice *l = (miqp__lattice *)state;
    const miqp__model *model = s->model;
    const char *fault = miqp__non_lattice_domain(model);
    if (fault) {
        miqp__stop(s, MIQP_UNSUPPORTED, fault);
        return;
    }
    l->measure = miqp__measure_hessian;
    l->locate = miqp__locate_hessian;
    l->offer = miqp__try_point;
    l->matrix = model->Q;
    l->target = model->c;
    l->constant = model->constant;
    l->singular = "the lattice engine needs a strictly convex objective; this one is not, or too "
                  "narrowly for this precision";
    if (miqp__lattice_solve(s, l, s->patience))
        return;
    int has_searched = s->open_bound > -MIQP__INF && s->result.found;
    miqp__stop(s, has_searched ? MIQP_NUMERICAL : MIQP_UNSUPPORTED,
               l->fault ? l->fault : "the tree is too large to enumerate");
}

static const miqp__engine miqp__lattice_engine = {MIQP_LATTICE,
                                                  sizeof(miqp__lattice),
                                                  MIQP__KEEPS_STATE,
                                                  miqp__lattice_refuses,
                                                  miqp__lattice_engine_layout,
                                                  miqp__lattice_search,
                                                  NULL,
                                                  NULL,
                                                  NULL};

#else
MIQP__ABSENT_ENGINE(miqp__lattice_engine, MIQP_LATTICE, MIQP_NO_LATTICE);
#endif

MIQP_DEF miqp_solver *miqp_lattice_init(void *buffer, size_t size, const miqp_problem *problem,
                                        const miqp_options *options, miqp_result *report)
{
    return miqp__solver_init(buffer, size, problem, options, report, &miqp__lattice_engine);
}

/* [SECTION least squares entry points] ----------------------------------------------------------
 *
 * These run the lattice engine on the caller's own form, with a model that holds only the domains.
 * The account holds f - f(origin), and so whatever goes to the caller is shifted back.
 */

/* What an entry point was asked. */
typedef struct {
    int n, m, row_stride, column_stride;
    const miqp_real *matrix, *target, *lower, *upper;
    int is_covariance, is_shortest;
    miqp_real *ratio;
#ifndef MIQP_NO_LATTICE
    int (*measure)(miqp__search *s, miqp__lattice *l);
    void (*locate)(miqp__lattice *l);
    const char *singular;
#endif
} miqp__fit_input;

#ifndef MIQP_NO_LATTICE

#define MIQP__HAND_OVER_WORK MIQP__R(1e9) /* about half a second */

typedef struct {
    miqp_options options;
    const miqp_options *given;
    miqp__model model;
    miqp__search search;
    miqp__lattice lattice;
} miqp__fit;

static void miqp__shift_back(miqp_result *result, miqp_real at_origin)
{
    result->objective = miqp__max(result->objective + at_origin, 0);
    result->bound = miqp__max(result->bound + at_origin * (1 - 4 * MIQP__EPSILON), 0);
    if (result->found)
        result->gap = (result->objective - result->bound) / miqp__max(result->objective, 1);
}

static int miqp__fit_progress(const miqp_result *so_far, void *user)
{
    const miqp__fit *fit = (const miqp__fit *)user;
    miqp_result shifted = *so_far;
    miqp__shift_back(&shifted, fit->lattice.at_origin);
    return fit->given->progress(&shifted, fit->given->user);
}

/* Takes the arrays, and fills them unless the arena is only counting. */
static void miqp__fit_layout(miqp__fit *fit, miqp__arena *arena, const miqp__fit_input *in)
{
    miqp__search *s = &fit->search;
    miqp__model *model = &fit->model;
    miqp__lattice *l = &fit->lattice;
    int n = model->n = in->n;
    s->model = model;
    s->pool_size = miqp__imax(fit->options.best_count, in->ratio ? 2 : 1);
    s->points = miqp__take_reals(arena, s->pool_size, n);
    s->values = miqp__take_reals(arena, s->pool_size, 1);
    model->lower = miqp__take_reals(arena, n, 1);
    model->upper = miqp__take_reals(arena, n, 1);
    model->is_integer = MIQP__TAKE(arena, unsigned char, n, 1);
    miqp__lattice_layout(l, arena, n, in->m);
    l->measure = in->measure;
    l->locate = in->locate;
    l->matrix = in->matrix;
    l->target = in->target;
    l->row_stride = in->row_stride;
    l->column_stride = in->column_stride;
    l->singular = in->singular;
    l->is_shortest = in->is_shortest;
    l->is_relative = 1;
    if (!in->is_covariance)
        return;
    miqp_real *symmetric = miqp__take_reals(arena, n, n);
    l->matrix = symmetric;
    l->dual = miqp__take_reals(arena, n, n);
    l->factor = miqp__take_reals(arena, n, n);
    if (symmetric)
        miqp__symmetrise(symmetric, in->matrix, MIQP__R(0.5), n);
}

/* Opens the account. Returns 0 if the bounds leave no point. */
static int miqp__fit_begin(miqp__fit *fit, const miqp__fit_input *in)
{
    miqp__search *s = &fit->search;
    miqp__model *model = &fit->model;
    s->objective_scale = s->gap_floor = 1;
    miqp__open_search(s, &fit->options, miqp__now());
    if (in->is_shortest && fit->options.has_cutoff)
        s->cutoff = s->incumbent = fit->options.cutoff;
    fit->options.gap = 0;
    fit->options.progress = fit->options.progress ? miqp__fit_progress : NULL;
    fit->options.user = fit;
    for (int i = 0; i < in->n; i++) {
        miqp_real lower = in->lower ? miqp__ceil(miqp__widen(in->lower[i])) : -MIQP__INF;
        miqp_real upper = in->upper ? miqp__floor(miqp__widen(in->upper[i])) : MIQP__INF;
        model->lower[i] = lower;
        model->upper[i] = upper;
        model->is_integer[i] = 1;
        if (lower > upper || lower == MIQP__INF || upper == -MIQP__INF) {
            s->open_bound = MIQP__INF;
            return miqp__stop_at(s, MIQP_INFEASIBLE, "a variable's domain is empty", i, -1);
        }
    }
    return 1;
}

#ifndef MIQP_NO_MALLOC
/* Solves for z with miqp_solve, and takes its points and its ending into the account. */
static void miqp__hand_over(miqp__fit *fit)
{
    miqp__search *s = &fit->search;
    miqp__lattice *l = &fit->lattice;
    miqp_options options;
    miqp_problem problem;
    miqp_kind *kind = (miqp_kind *)l->sums; /* no longer needed, and large enough */
    int n = l->n;
    s->result.found = s->result.found > 0;
    miqp__copy(l->origin, s->points, s->result.found * n);
    l->locate(l);
    for (int k = 0; k < n; k++) {
        const miqp_kind integer = MIQP_INTEGER;
        int i = l->levels[k].variable;
        memcpy(&kind[k], &integer, sizeof integer);
        l->t[k] = l->is_boxed ? fit->model.lower[i] - l->origin[i] : -MIQP__INF;
        l->x[k] = l->is_boxed ? fit->model.upper[i] - l->origin[i] : MIQP__INF;
    }
    miqp__copy(l->L, l->G, n * n);
    miqp__scale(l->L, 2, n * n);
    miqp__scale(l->g, 2, n);
    miqp__fill(l->z, 0, n);
    memset(&problem, 0, sizeof problem);
    problem.n = n;
    problem.Q = l->L;
    problem.c = l->g;
    problem.constant = l->at_origin;
    problem.lower = l->t;
    problem.upper = l->x;
    problem.kind = kind;

    miqp__check_options(&s->result, fit->given, n, &options);
    miqp__update_result(s);
    options.start = l->z;
    options.best_count = s->pool_size;
    options.best_objectives = s->values;
    if (options.time_limit > 0)
        options.time_limit = miqp__max(options.time_limit - s->result.seconds, MIQP__EPSILON);
    options.node_limit -= options.node_limit > s->result.nodes ? s->result.nodes : 0;
    options.work_limit -= options.work_limit > s->result.work ? s->result.work : 0;
    miqp_result result = miqp_solve(&problem, &options, s->points);
    for (int rank = 0; rank < result.found; rank++) {
        miqp__copy(l->z, s->points + rank * n, n);
        if (!miqp__lattice_point(s, l))
            miqp__set_status(&result, MIQP_UNSUPPORTED, l->fault, -1);
        miqp__copy(s->points + rank * n, l->x, n);
    }
    result.nodes += s->result.nodes;
    result.work += s->result.work;
    result.seconds += s->result.seconds;
    result.bytes += s->result.bytes;
    s->result = result;
}
#endif

/* Searches, and leaves the ending in the result, in the caller's values. */
static void miqp__fit_search(miqp__fit *fit, const miqp__fit_input *in)
{
    miqp__search *s = &fit->search;
    miqp__lattice *l = &fit->lattice;
    miqp_real budget = MIQP__INF;
#ifndef MIQP_NO_MALLOC
    if (fit->options.method == MIQP_AUTO && !fit->options.memory && !in->is_shortest)
        budget = MIQP__HAND_OVER_WORK;
#endif
    int has_ended = !miqp__fit_begin(fit, in) || miqp__lattice_solve(s, l, budget);
#ifndef MIQP_NO_MALLOC
    int is_small_box = l->is_boxed; /* where even dependent vectors have a best combination */
    for (int i = 0; i < l->n && !has_ended; i++)
        is_small_box &= fit->model.upper[i] - fit->model.lower[i] < MIQP__LAST_INTEGER;
    if (!has_ended && budget < MIQP__INF &&
        (!l->fault || (is_small_box && miqp__is_finite(l->at_origin)))) {
        miqp__hand_over(fit);
        return;
    }
#endif
    if (!has_ended)
        miqp__stop(
            s, in->is_covariance && l->fault == l->singular ? MIQP_INVALID_VALUE : MIQP_UNSUPPORTED,
            l->fault);
    miqp__conclude(s);
    miqp__shift_back(&s->result, l->at_origin);
}

/* Evaluates the points on the caller's data, and hands them out. */
static void miqp__fit_deliver(miqp__fit *fit, miqp_real *x, miqp_real *ratio)
{
    miqp__search *s = &fit->search;
    miqp__lattice *l = &fit->lattice;
    miqp_result *result = &s->result;
    int n = l->n, is_exact = result->status == MIQP_OPTIMAL && result->method == MIQP_LATTICE;
    if (!l->is_reduced && l->dual && !l->measure(NULL, l)) /* a limit cut the reduction short */
        result->found = 0;
    for (int rank = 0; rank < result->found; rank++) {
        miqp__copy(l->origin, s->points + rank * n, n);
        l->locate(l);
        s->values[rank] = l->at_origin;
    }
    if (ratio)
        *ratio =
            result->status == MIQP_OPTIMAL && result->found > 1 ? s->values[1] / s->values[0] : 0;
    if (result->found) {
        result->objective = s->values[0];
        result->bound = is_exact && s->open_bound == MIQP__INF
                            ? s->values[0]
                            : miqp__min(result->bound, s->values[0]);
        result->gap = (result->objective - result->bound) / miqp__max(result->objective, 1);
    }
    result->found = miqp__imin(result->found, fit->options.best_count);
    if (x)
        miqp__copy(x, s->points, result->found * n);
    if (fit->options.best_objectives)
        miqp__copy(fit->options.best_objectives, s->values, result->found);
}

static int miqp__check_fit(miqp_result *result, const miqp__fit_input *in)
{
    int n = in->n, m = in->m;
    if (n < 0 || m < 0)
        return miqp__set_status(result, MIQP_INVALID_SIZE, "n or m is negative", -1);
    if (n > MIQP__MOST_VARIABLES || m > INT_MAX / 8 / (n + 1))
        return miqp__set_status(result, MIQP_INVALID_SIZE, "the problem is too large to index", -1);
    if (n > 0 && m > 0 && !in->matrix)
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "the matrix is NULL", -1);
    if (m > 0 && !in->target && !in->is_shortest)
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "the target vector is NULL", -1);
    return miqp__check_finite(result, in->matrix, n * m,
                              "the matrix has a NaN or infinite entry") &&
           miqp__check_finite(result, in->target, m, "the target has a NaN or infinite entry") &&
           miqp__check_not_nan(result, in->lower, n, "lower has a NaN") &&
           miqp__check_not_nan(result, in->upper, n, "upper has a NaN");
}

/* A filter's covariance is symmetric only up to its rounding. */
static int miqp__check_symmetric(miqp_result *result, const miqp_real *C, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            if (miqp__abs(C[i * n + j] - C[j * n + i]) >
                MIQP__TOLERANCE * (miqp__abs(C[i * n + i]) + miqp__abs(C[j * n + j])))
                return miqp__set_status(result, MIQP_INVALID_VALUE,
                                        "the covariance is not symmetric", i * n + j);
    return 1;
}

static miqp_result miqp__solve_fit(const miqp__fit_input *in, const miqp_options *options,
                                   miqp_real *x)
{
    miqp__fit fit;
    miqp_result *result = &fit.search.result;
    miqp__arena arena = miqp__arena_in(NULL, 0);
    memset(&fit, 0, sizeof fit);
    fit.given = options;
    *result = miqp__blank_result();
    if (!miqp__check_fit(result, in) ||
        (in->is_covariance && !miqp__check_symmetric(result, in->matrix, in->n)) ||
        !miqp__check_options(result, options, in->n, &fit.options))
        return *result;
    if (fit.options.relaxation ||
        (fit.options.method != MIQP_AUTO && fit.options.method != MIQP_LATTICE)) {
        miqp__set_status(result, MIQP_UNSUPPORTED,
                         "least squares takes no relaxation, and no method but auto or lattice",
                         -1);
        return *result;
    }
    miqp__fit_layout(&fit, &arena, in);
    size_t bytes = result->bytes = miqp__arena_bytes(&arena);
    void *memory = miqp__acquire(options, result);
    if (memory) {
        arena = miqp__arena_in(memory, bytes);
        miqp__fit_layout(&fit, &arena, in);
        miqp__fit_search(&fit, in);
        if (result->status < MIQP_INVALID_SIZE)
            miqp__fit_deliver(&fit, x, in->ratio);
        miqp__release(options, memory);
    }
    return *result;
}

#else
static miqp_result miqp__solve_fit(const miqp__fit_input *in, const miqp_options *options,
                                   miqp_real *x)
{
    (void)in;
    (void)options;
    (void)x;
    return miqp__refusal(MIQP__LEFT_OUT(MIQP_NO_LATTICE));
}
#endif

static miqp__fit_input miqp__basis_input(int n, int m, const miqp_real *basis,
                                         const miqp_real *target)
{
    miqp__fit_input in;
    memset(&in, 0, sizeof in);
    in.n = n;
    in.m = in.row_stride = m;
    in.column_stride = 1;
    in.matrix = basis;
    in.target = target;
#ifndef MIQP_NO_LATTICE
    in.measure = miqp__measure_basis;
    in.locate = miqp__locate_basis;
    in.singular = "the vectors are linearly dependent, or too nearly so for this precision";
#endif
    return in;
}

MIQP_DEF miqp_result miqp_least_squares(int m, int n, const miqp_real *A, const miqp_real *b,
                                        const miqp_real *lower, const miqp_real *upper,
                                        const miqp_options *options, miqp_real *x)
{
    miqp__fit_input in = miqp__basis_input(n, m, A, b);
    in.row_stride = 1; /* the vectors are A's columns */
    in.column_stride = n;
    in.lower = lower;
    in.upper = upper;
    return miqp__solve_fit(&in, options, x);
}

MIQP_DEF miqp_result miqp_closest_vector(int n, int m, const miqp_real *basis,
                                         const miqp_real *target, const miqp_options *options,
                                         miqp_real *x)
{
    miqp__fit_input in = miqp__basis_input(n, m, basis, target);
    return miqp__solve_fit(&in, options, x);
}

MIQP_DEF miqp_result miqp_shortest_vector(int n, int m, const miqp_real *basis,
                                          const miqp_options *options, miqp_real *x)
{
    miqp__fit_input in = miqp__basis_input(n, m, basis, NULL);
    in.is_shortest = 1;
    return miqp__solve_fit(&in, options, x);
}

MIQP_DEF miqp_result miqp_ambiguities(int n, const miqp_real *estimate, const miqp_real *covariance,
                                      const miqp_options *options, miqp_real *x, miqp_real *ratio)
{
    miqp__fit_input in;
    memset(&in, 0, sizeof in);
    in.n = in.m = in.row_stride = n;
    in.column_stride = 1;
    in.matrix = covariance;
    in.target = estimate;
    in.is_covariance = 1;
    in.ratio = ratio;
#ifndef MIQP_NO_LATTICE
    in.measure = miqp__measure_covariance;
    in.locate = miqp__locate_covariance;
    in.singular = "the covariance is not positive definite, or too narrowly for this precision";
#endif
    return miqp__solve_fit(&in, options, x);
}

#ifndef MIQP_NO_ELLIPSOID

/* [SECTION ellipsoid shape] ---------------------------------------------------------------------
 *
 * Buchheim, De Santis, Palagi and Piacentini, "An exact algorithm for nonconvex quadratic integer
 * minimization using ellipsoidal relaxations". For any weights h > 0, the box lies in a ball of
 *
 *     y_i = sqrt(h_i) (x_i - centre_i) / half_i,     where     f = 1/2 y'Ay + g'y + constant,
 *
 * and the least f on that ball is a trust-region problem. The weights are
 *
 *     H1   all equal;
 *     H2   the best for the quadratic part alone: the h >= 0 of least sum that makes it convex;
 *     H3   the best for the root's bound: the same for the matrix [A g; g' 0].
 *
 * The paper uses an SDP solver and subgradients; the diagonal barrier does both. Variables are fixed
 * in one order, the least convex first, so all nodes of a depth share their A. They are numbered
 * from the leaves up: at level k, positions 0 to k - 1 are free, and k - 1 is fixed next.
 */

enum { MIQP__ELLIPSOID_MOST = 300 }; /* variables in a search: memory grows as n^3 / 3 */

typedef struct {
    /* The same for every node. Rows are padded with zeros to `width`, a whole number of packs. */
    int width;
    miqp_real *basis;    /* P, with y = P w: its columns are nearly eigenvectors */
    miqp_real *values;   /* P'AP - Diag(values) is proven semidefinite */
    miqp_real *coupling; /* the row of A of position k - 1, in the basis of level k - 1 */
    miqp_real least;     /* of the values */
    miqp_real skew;      /* |P'P - I| is at most this */
    miqp_real radius;    /* |w| is at most this in the box */
    miqp_real cell;      /* the squared radius of the ball around a unit cell */
    miqp_real least_mu;  /* keeps values + mu clear of 0 */
    miqp_real noise;     /* covers the rounding of a node's g and constant */

    /* The node that is open. */
    miqp_real *g, constant;
    miqp_real *base;         /* g in the basis of level k - 1 */
    miqp_real mu, next_mu;   /* the multiplier of its bound, and a better one for its children */
    miqp_real bound, target; /* where its children's bound is least, position k - 1 is at target */
    miqp_real stiffness, blur;
    miqp_real down, up; /* the next values to try, on either side */
} miqp__ellipsoid_level;

typedef struct {
    int count;                /* of free variables */
    int *variable;            /* at each position */
    int is_factored;          /* the bases fit the widths, perhaps since an earlier solve */
    miqp_real *lower, *upper; /* these and the next three go by variable */
    miqp_real *centre, *half, *x;
    miqp_real *scale, *reach; /* y = scale (x - centre), and |y| <= reach */
    miqp_real *A;             /* its rows lie `stride` apart */
    int stride;
    miqp__ellipsoid_level *levels;
    miqp_real *gamma, *w, *inverse; /* g in the basis; -gamma inverse; 1 / (values + mu) */
    miqp_real *spare, *work;        /* four rows, and three matrices */
} miqp__ellipsoid;

/* A root bound needs one basis only, so then all levels share their memory. */
MIQP__NOINLINE static void miqp__ellipsoid_layout(void *state, const miqp__model *model,
                                                  const miqp_options *options, miqp__arena *arena)
{
    miqp__ellipsoid stand_in, *e = MIQP__STATE(miqp__ellipsoid, state, stand_in);
    int is_root_only = options->relaxation != MIQP_RELAX_NONE;
    int n = is_root_only ? model->n : miqp__imin(model->n, MIQP__ELLIPSOID_MOST);
    miqp_real **rows[] = {&e->lower, &e->upper, &e->centre, &e->half, &e->x,
                          &e->scale, &e->reach, &e->gamma,  &e->w,    &e->inverse};
    e->stride = miqp__round_up_to_lanes(n + 1);
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++)
        *rows[k] = miqp__take_reals(arena, e->stride, 1);
    e->variable = miqp__take_ints(arena, n);

    e->A = miqp__take_reals(arena, n, e->stride);
    e->spare = miqp__take_reals(arena, 4, e->stride);
    e->work = miqp__take_reals(arena, miqp__imax(3 * n + 3, 2 * n + 4), e->stride);
    e->levels = MIQP__TAKE(arena, miqp__ellipsoid_level, n + 1, 1);
    miqp_real *block = is_root_only ? miqp__take_reals(arena, n + 4, e->stride) : NULL;
    for (int k = 0; k <= n; k++) {
        int width = miqp__round_up_to_lanes(k);
        block = is_root_only ? block : miqp__take_reals(arena, k + 4, width);
        if (!block)
            continue;
        miqp__ellipsoid_level *level = &e->levels[k];
        level->width = width;
        level->values = block;
        level->coupling = block + width;
        level->g = block + 2 * width;
        level->base = block + 3 * width;
        level->basis = block + 4 * width;
    }
}

/* Finds the box's centre and widths. The bases hold for as long as the widths do. */
static void miqp__ellipsoid_box(miqp__ellipsoid *e, int n)
{
    e->count = 0;
    for (int i = 0; i < n; i++) {
        e->x[i] = e->centre[i] = e->lower[i] / 2 + e->upper[i] / 2;
        miqp_real half = miqp__max(e->upper[i] - e->centre[i], e->centre[i] - e->lower[i]);
        e->is_factored = e->is_factored && half == e->half[i];
        e->half[i] = half;
        e->count += half > 0;
    }
}

/* O1 keeps the given order. The others go by the diagonal of Q over the unit box: alone (O2), less
 * the largest other entry of its row (O3), or less all of them (O4). */
static void miqp__ellipsoid_order(miqp__ellipsoid *e, const miqp__model *model, int rule)
{
    int n = model->n;
    miqp_real *key = e->spare;
    for (int i = 0; i < n; i++) {
        miqp_real largest = 0, sum = 0, diagonal = model->Q[i * n + i] * e->half[i];
        for (int j = 0; j < n; j++) {
            miqp_real entry = j == i ? 0 : miqp__abs(model->Q[i * n + j]) * e->half[j];
            largest = miqp__max(entry, largest);
            sum += entry;
        }
        miqp_real rivals = rule == 2 ? 0 : rule == 3 ? largest : sum;
        key[i] = rule == 1 ? MIQP__R(-i) : (rivals - diagonal) * e->half[i];
        key[i] = e->half[i] > 0 ? miqp__min(key[i], MIQP__HUGE) : MIQP__INF;
    }
    miqp__sort(e->variable, key, n);
}

/* Chooses the weights, and from them scale, reach and A. */
static void miqp__ellipsoid_shape(miqp__ellipsoid *e, miqp__search *s)
{
    const miqp__model *model = s->model;
    int n = e->count, rule = s->options->ellipsoid, order = rule == 2 ? n : n + 1;
    miqp_real *M = e->work, *h = e->spare, *zeros = h + e->stride, *ones = zeros + e->stride;
    miqp__fill(M, 0, order * order);
    for (int p = 0; p < n; p++) {
        int i = e->variable[p];
        for (int q = 0; q < n; q++)
            M[p * order + q] =
                model->Q[i * model->n + e->variable[q]] * (e->half[i] * e->half[e->variable[q]]);
        if (order > n)
            M[p * order + n] = M[n * order + p] = miqp__slope(model, e->centre, i) * e->half[i];
    }
    miqp__fill(h, 0, 2 * e->stride);
    miqp__fill(ones, 1, order);
    /* The barrier's accuracy, and the least weight: a search does best with a rounder ellipsoid. */
    miqp_real accuracy = s->options->relaxation ? MIQP__R(1e-4) : MIQP__R(0.07), mean = 0;
    if (rule != 1)
        miqp__perturb(s, M, order, zeros, ones, accuracy, M + order * order, h);
    for (int p = 0; p < n; p++)
        mean += miqp__max(h[p], 0) / MIQP__R(n);
    for (int p = 0; p < n; p++) {
        miqp_real weight = mean > 0 && miqp__is_finite(mean) ? h[p] / mean : 1;
        e->reach[p] = miqp__sqrt(miqp__max(weight, accuracy));
        e->scale[p] = e->reach[p] / e->half[e->variable[p]];
    }
    miqp__fill(e->A, 0, n * e->stride);
    for (int p = 0; p < n; p++)
        for (int q = 0; q < n; q++)
            e->A[p * e->stride + q] =
                model->Q[e->variable[p] * model->n + e->variable[q]] / (e->scale[p] * e->scale[q]);
}

/* [SECTION ellipsoid bases] ---------------------------------------------------------------------
 *
 * One eigendecomposition a level. In the basis of level k - 1 the matrix of level k is diagonal but
 * for its last row and column, so Jacobi's method starts nearly done. Nor need it finish, because
 * the proof does not trust it: whatever P it leaves, y = P w turns f into 1/2 w'(P'AP)w + (P'g)'w
 * exactly. P'AP and P'P are multiplied out, and Gershgorin's theorem charges what lies off their
 * diagonals to the eigenvalues and to the radius.
 */

/* out = the sum of x_p times row p, for rows of `width` numbers, whole packs, `stride` apart. */
static inline void miqp__transform(miqp_real *out, const miqp_real *rows, int stride, int width,
                                   const miqp_real *x, int count)
{
    int j = 0;
    for (; j + 3 * MIQP__LANES <= width; j += 3 * MIQP__LANES) {
        miqp__pack first = {0}, second = {0}, third = {0};
        for (int p = 0; p < count; p++) {
            const miqp_real *row = rows + p * stride + j;
            first += x[p] * MIQP__LOAD(row);
            second += x[p] * MIQP__LOAD(row + MIQP__LANES);
            third += x[p] * MIQP__LOAD(row + 2 * MIQP__LANES);
        }
        MIQP__STORE(out + j, first);
        MIQP__STORE(out + j + MIQP__LANES, second);
        MIQP__STORE(out + j + 2 * MIQP__LANES, third);
    }
    for (; j < width; j += MIQP__LANES) {
        miqp__pack sum = {0};
        for (int p = 0; p < count; p++)
            sum += x[p] * MIQP__LOAD(rows + p * stride + j);
        MIQP__STORE(out + j, sum);
    }
}

/* Makes the rows of V, k by k, the basis of level k, and leaves P'AP in `product`. */
static int miqp__ellipsoid_measure(miqp__ellipsoid *e, miqp__search *s, int k, const miqp_real *V,
                                   miqp_real *product)
{
    miqp__ellipsoid_level *level = &e->levels[k];
    int width = level->width;
    miqp_real *row = e->spare, *sizes = row + e->stride;
    miqp__fill(level->basis, 0, k * width);
    for (int p = 0; p < k; p++) {
        for (int j = 0; j < k; j++)
            level->basis[p * width + j] = V[j * k + p];
        sizes[p] = miqp__absolute_sum(e->A + p * e->stride, k);
    }
    level->least = MIQP__INF;
    level->skew = 0;
    for (int j = 0; j < k && miqp__charge(s, 3LL * k * k); j++) {
        miqp_real *entries = product + j * e->stride;
        miqp__transform(row, e->A, e->stride, width, V + j * k, k);
        miqp__transform(entries, level->basis, width, width, row, k);
        miqp_real size = 0; /* times sqrt(k), this bounds the sum of row j of |P'||A||P| */
        for (int p = 0; p < k; p++)
            size += miqp__abs(V[j * k + p]) * sizes[p];
        level->values[j] = entries[j] + miqp__abs(entries[j]) - miqp__absolute_sum(entries, k) -
                           2 * miqp__sum_error(k) * miqp__sqrt(MIQP__R(k)) * size;
        level->least = miqp__min(level->values[j], level->least);
        miqp__transform(row, level->basis, width, width, V + j * k, k);
        row[j] -= 1;
        level->skew = miqp__max(miqp__absolute_sum(row, k), level->skew);
    }
    miqp__fill(level->values + k, level->least, width - k);
    level->skew += MIQP__R(k) * miqp__sum_error(k);
    level->radius =
        miqp__sqrt(miqp__dot(e->reach, e->reach, k) / (1 - level->skew)) * (1 + miqp__sum_error(k));
    level->cell = miqp__dot(e->scale, e->scale, k) / 4;
    if (!(level->skew < MIQP__R(0.5) && miqp__all_finite(level->values, k)))
        miqp__stop(s, MIQP_NUMERICAL, "the ellipsoid's basis is lost in this precision");
    return !miqp__stopped(s);
}

/* Finds the bases of all levels, or of the root alone. Returns 0 if the search has ended. */
static int miqp__ellipsoid_factor(miqp__ellipsoid *e, miqp__search *s)
{
    int n = e->count, stride = e->stride, is_root_only = s->options->relaxation != MIQP_RELAX_NONE;
    miqp_real *M = e->work, *V = M + n * stride, *product = V + n * stride;
    /* What is left off the diagonal must cost little against one step of the widest variable, and
     * the larger the tree, the more a loose bound costs. */
    miqp_real widest = miqp__max(miqp__largest(e->half, s->model->n), 1);
    miqp_real tolerance = is_root_only ? 0 : 3 / (widest * widest * MIQP__R(n * n * n));
    for (int k = is_root_only ? n : 1; k <= n; k++) {
        const miqp__ellipsoid_level *below = &e->levels[k - 1];
        const miqp_real *last = e->A + (k - 1) * stride;
        miqp_real *coupling = e->levels[k].coupling;
        for (int j = 0; j < k; j++) {
            miqp__copy(M + j * k, (is_root_only ? e->A : product) + j * stride, k);
            miqp__fill(V + j * k, 0, k);
            V[j * k + j] = 1;
        }
        if (!is_root_only) {
            miqp__transform(coupling, below->basis, below->width, below->width, last, k - 1);
            for (int j = 0; j < k - 1; j++) {
                M[j * k + k - 1] = M[(k - 1) * k + j] = coupling[j];
                for (int p = 0; p < k - 1; p++)
                    V[j * k + p] = below->basis[p * below->width + j];
            }
            M[k * k - 1] = last[k - 1];
        }
        miqp__jacobi(s, M, V, k, miqp__max(tolerance, MIQP__EPSILON / 1024));
        if (miqp__stopped(s) || !miqp__ellipsoid_measure(e, s, k, V, product))
            return 0;
    }
    return 1;
}

/* Gives the root its g and constant, and each level its margins. Returns a crude bound on f. */
static miqp_real miqp__ellipsoid_terms(miqp__ellipsoid *e, const miqp__search *s)
{
    const miqp__model *model = s->model;
    int n = e->count;
    miqp__ellipsoid_level *root = &e->levels[n];
    miqp_real *steepest = e->spare, swing = 0, slopes = 0;
    root->constant = miqp__objective(model, e->centre);
    miqp__fill(root->g, 0, root->width);
    for (int p = 0; p < n; p++) {
        root->g[p] = miqp__slope(model, e->centre, e->variable[p]) / e->scale[p];
        steepest[p] = miqp__abs(root->g[p]);
        for (int q = 0; q < n; q++)
            steepest[p] += miqp__abs(e->A[p * e->stride + q]) * e->reach[q];
        swing += steepest[p] * e->reach[p];
    }
    miqp_real error = miqp__sum_error(model->n);
    miqp_real noise =
        error * (2 * swing + miqp__centring_error(model, e->centre, e->half, root->constant));
    e->levels[0].noise = noise;
    for (int k = 1; k <= n; k++) {
        miqp__ellipsoid_level *level = &e->levels[k];
        slopes += steepest[k - 1];
        if (!e->is_factored || (s->options->relaxation && k < n))
            continue;
        miqp_real clearance =
            miqp__abs(level->least) + (swing + s->gap_floor) / level->radius / level->radius;
        level->noise = noise + error * slopes * level->radius;
        level->least_mu = miqp__max(4 * MIQP__EPSILON * clearance - level->least, 0);
    }
    return root->constant - swing - noise;
}

/* [SECTION ellipsoid bounds] --------------------------------------------------------------------
 *
 * With gamma = P'g, D = Diag(values + mu) and the minimiser w* = -inverse(D) gamma, every point of
 * a node has, for any mu >= 0 that keeps D positive,
 *
 *     f  >=  phi(mu)  +  (w - w*)'D(w - w*) / 2  +  mu (r^2 - |w|^2) / 2,
 *
 * so phi(mu) is a proof however few Newton steps led to mu. The other two terms give more.
 *
 * Siblings. Fixing y_p = u'w, where u is row p of P, makes the second at least (y_p - u'w*)^2 over
 * 2 u'inverse(D)u, and the third at least mu (reach_p^2 - y_p^2) / 2. Values are tried outwards
 * from u'w*, and once that parabola passes the cutoff all the rest fall with it. The paper does
 * this at convex levels, with mu = 0.
 *
 * Lattice-free ellipsoids, at convex levels. Each coordinate of P w* lies in a gap of its domain,
 * and the ball that has this cell's diagonal for a diameter holds no feasible point. The least of
 * the second term over its surface is one more trust-region problem.
 */

#define MIQP__TOWARDS_POLE MIQP__R(0.8) /* a step down may overshoot, so it goes at most this far */

/* Gives the node at level k, whose gamma is at hand, the bound phi(mu). Unless that prunes it,
 * leaves w*, and takes one Newton step for the children: more steps at a node save next to no
 * nodes. */
static inline void miqp__ellipsoid_dual(miqp__ellipsoid *e, miqp__ellipsoid_level *level, int k,
                                        miqp_real mu, miqp_real cutoff)
{
    const miqp_real *values = level->values, *gamma = e->gamma;
    miqp_real *w = e->w, *inverses = e->inverse, radius2 = level->radius * level->radius;
    miqp__pack drop = {0}, squares = {0}, decline = {0};
    level->mu = mu = miqp__max(mu, level->least_mu);
    for (int j = 0, width = level->width; j < width; j += MIQP__LANES) {
        miqp__pack inverse = 1 / (MIQP__LOAD(values + j) + mu);
        miqp__pack part = -MIQP__LOAD(gamma + j) * inverse;
        drop -= part * MIQP__LOAD(gamma + j);
        squares += part * part;
        decline += part * part * inverse;
        MIQP__STORE(w + j, part);
        MIQP__STORE(inverses + j, inverse);
    }
    miqp_real loss = (miqp__pack_sum(&drop) + mu * radius2) * (1 + miqp__sum_error(k)) / 2;
    level->bound = level->constant - level->noise - loss;
    if (level->bound >= cutoff)
        return;
    miqp_real length2 = miqp__pack_sum(&squares), length = miqp__sqrt(length2);
    miqp_real move = (length / level->radius - 1) * (length2 / miqp__pack_sum(&decline));
    level->next_mu = mu + miqp__max(move, -MIQP__TOWARDS_POLE * (mu + level->least));
    level->blur = miqp__sum_error(k) * (length + level->radius);
}

/* Sets the parabola of the siblings for position p. */
static inline void miqp__ellipsoid_parabola(const miqp__ellipsoid *e, miqp__ellipsoid_level *level,
                                            int k, int p)
{
    const miqp_real *u = level->basis + p * level->width;
    miqp__pack target = {0}, give = {0};
    for (int j = 0; j < level->width; j += MIQP__LANES) {
        target += MIQP__LOAD(u + j) * MIQP__LOAD(e->w + j);
        give += MIQP__LOAD(u + j) * MIQP__LOAD(u + j) * MIQP__LOAD(e->inverse + j);
    }
    level->target = miqp__pack_sum(&target);
    level->stiffness = (1 - miqp__sum_error(k)) / (2 * miqp__pack_sum(&give));
}

/* What the lattice-free ellipsoid adds to the node's bound; 0 if that is clearly below `needed`. */
static miqp_real miqp__lattice_free(miqp__ellipsoid *e, const miqp__model *model, int k,
                                    miqp_real needed)
{
    const miqp__ellipsoid_level *level = &e->levels[k];
    miqp_real *offset = e->spare, *b = offset + e->stride, *D = b + e->stride, *t = D + e->stride;
    miqp_real radius2 = 0, softest = level->least + level->mu, mu;
    for (int p = 0; p < k; p++) {
        int i = e->variable[p];
        miqp_real y = miqp__dot(level->basis + p * level->width, e->w, level->width);
        miqp_real x = miqp__clamp(e->centre[i] + y / e->scale[p], e->lower[i], e->upper[i]);
        miqp_real down = (miqp__value_below(model, i, x) - e->centre[i]) * e->scale[p] - y;
        miqp_real up = (miqp__value_above(model, i, x) - e->centre[i]) * e->scale[p] - y;
        if (down < 0 && x == e->upper[i]) /* beyond the box, the gap is as wide as one likes */
            up = -down;
        else if (up > 0 && x == e->lower[i])
            down = -up;
        offset[p] = (down + up) / 2;
        radius2 += (up - down) * (up - down) / 4;
    }
    miqp_real offset2 = miqp__dot(offset, offset, k);
    if (!(softest * (radius2 - offset2) / 2 >= needed))
        return 0;
    miqp_real radius = miqp__sqrt(radius2) * (1 - 4 * level->skew) - MIQP__R(k) * level->blur;
    miqp_real height = 0;
    miqp__transform(b, level->basis, level->width, level->width, offset, k);
    if (!(radius > 0 && miqp__dot(b, b, k) < radius * radius))
        return 0;
    for (int j = 0; j < k; j++) { /* around the ball's centre, w - w* = b + t */
        D[j] = level->values[j] + level->mu;
        height += D[j] * b[j] * b[j] / 2;
        b[j] *= D[j];
    }
    miqp_real phi = miqp__trust_region(D, b, k, radius, 1, t, &mu);
    miqp_real terms = 2 * height + miqp__abs(phi) + softest * radius2;
    return mu <= 0 ? miqp__max(height + phi - 2 * miqp__sum_error(k) * terms, 0) : 0;
}

/* [SECTION ellipsoid engine] --------------------------------------------------------------------
 *
 * Depth first, fixing one variable a level. A child's gamma is its parent's `base` plus y times the
 * level's coupling, so a child that is pruned costs O(k). Only one that stays open pays O(k^2), for
 * its own base. Where Q_ii <= 0, one end of the range is as good as any value between.
 */

/* The lattice-free ellipsoid costs about four nodes, so it is tried only where it should prune. */
#define MIQP__LIKELY_GAIN MIQP__R(0.04)
enum { MIQP__ELLIPSOID_WIDE = 8 }; /* a half width beyond which narrowing the box pays */

static inline int miqp__ends_suffice(const miqp__search *s, int i)
{
    const miqp__model *model = s->model;
    return model->Q[i * model->n + i] <= 0 && (s->pool_size == 1 || !model->is_integer[i]);
}

static const char *miqp__ellipsoid_refuses(const miqp__model *model, const miqp_options *options)
{
    if (options->relaxation)
        return options->relaxation == MIQP_RELAX_ELLIPSOID
                   ? NULL
                   : "the ellipsoid engine computes no other relaxation than its own";
    if (miqp__has_constraints(model))
        return "the ellipsoid engine takes no rows and no ordered sets";
    return model->n > MIQP__ELLIPSOID_MOST ? "the ellipsoid engine takes at most 300 variables"
                                           : NULL;
}

/* Takes the model's box. Returns 0 if a domain is not for this engine. */
static int miqp__ellipsoid_load(miqp__ellipsoid *e, miqp__search *s)
{
    const miqp__model *model = s->model;
    int is_search = s->options->relaxation == MIQP_RELAX_NONE;
    const char *fault = NULL;
    miqp__copy(e->lower, model->lower, model->n);
    miqp__copy(e->upper, model->upper, model->n);
    for (int i = 0; i < model->n; i++) {
        miqp_real extent = miqp__extent(model, i);
        if (extent == MIQP__INF)
            fault = "the ellipsoid engine needs finite bounds";
        else if (!is_search || model->lower[i] == model->upper[i] || miqp__ends_suffice(s, i))
            continue;
        else if (!model->is_integer[i])
            fault =
                "the ellipsoid engine takes a continuous variable only where f is concave in it";
        else if (extent > MIQP__LAST_INTEGER)
            fault = "an integer's bound is too large to count up to in this precision";
        if (fault)
            return miqp__stop_at(s, MIQP_UNSUPPORTED, fault, i, -1);
    }
    return 1;
}

/* Lines up the children of the node at level k, whose w* is at hand. */
static inline void miqp__ellipsoid_open(miqp__ellipsoid *e, const miqp__search *s, int k)
{
    miqp__ellipsoid_level *level = &e->levels[k], *below = level - 1;
    int i = e->variable[k - 1];
    miqp__ellipsoid_parabola(e, level, k, k - 1);
    level->down = e->lower[i];
    level->up = e->upper[i];
    if (!miqp__ends_suffice(s, i)) {
        miqp_real x = e->centre[i] + level->target / e->scale[k - 1];
        level->down = miqp__value_below(s->model, i, miqp__clamp(x, level->down, level->up - 1));
        level->up = miqp__value_above(s->model, i, level->down + 1);
    }
    miqp__transform(level->base, below->basis, below->width, below->width, level->g, k - 1);
}

/* Fixes position k - 1, in x and y, at its next value that is worth a visit, if there is one. */
static inline int miqp__ellipsoid_next(miqp__ellipsoid *e, miqp__search *s, int k, miqp_real *y)
{
    miqp__ellipsoid_level *level = &e->levels[k];
    int i = e->variable[k - 1];
    miqp_real reach = e->reach[k - 1];
    while (level->down >= e->lower[i] || level->up <= e->upper[i]) {
        miqp_real down = (level->down - e->centre[i]) * e->scale[k - 1];
        miqp_real up = (level->up - e->centre[i]) * e->scale[k - 1];
        int goes_up = level->up <= e->upper[i] &&
                      (level->down < e->lower[i] || up - level->target < level->target - down);
        *y = goes_up ? up : down;
        miqp_real miss = miqp__max(miqp__abs(*y - level->target) - level->blur, 0);
        miqp_real bound = level->bound + level->stiffness * miss * miss;
        if (bound >= s->cutoff) {
            miqp__discard(s, bound);
            return 0;
        }
        e->x[i] = goes_up ? level->up : level->down;
        int has_more = !miqp__ends_suffice(s, i);
        if (goes_up)
            level->up = has_more ? miqp__value_above(s->model, i, level->up + 1) : MIQP__INF;
        else
            level->down = has_more ? miqp__value_below(s->model, i, level->down - 1) : -MIQP__INF;
        bound += level->mu * (reach * reach * (1 - miqp__sum_error(0)) - *y * *y) / 2;
        if (!(bound >= s->cutoff))
            return 1;
        miqp__discard(s, bound);
        if (!miqp__charge(s, 16)) /* a wide range may hold very many such values */
            break;
    }
    return 0;
}

/* Offers what descent makes of x. */
static void miqp__ellipsoid_polish(miqp__ellipsoid *e, miqp__search *s, const miqp_real *x)
{
    miqp_real *point = e->spare;
    if (s->options->no_heuristics)
        return;
    for (int i = 0; i < s->model->n; i++)
        point[i] = miqp__nearest_value(s->model, i, x[i]);
    if (miqp__descend(s, point, point + e->stride) < s->incumbent)
        miqp__try_point(s, point);
}

/* A leaf's running value only spares the exact one. */
static void miqp__ellipsoid_leaf(miqp__ellipsoid *e, miqp__search *s)
{
    miqp_real value = e->levels[0].constant - e->levels[0].noise;
    if (!(value >= s->cutoff)) {
        value = miqp__try_point(s, e->x);
        value = value < MIQP__INF ? miqp__max(value, s->cutoff) : -MIQP__INF; /* overflow */
        miqp__ellipsoid_polish(e, s, e->x);
    }
    miqp__discard(s, value);
}

static void miqp__ellipsoid_enumerate(miqp__ellipsoid *e, miqp__search *s)
{
    miqp__ellipsoid_open(e, s, e->count);
    for (int k = e->count; k <= e->count && !miqp__stopped(s);) {
        miqp__ellipsoid_level *level = &e->levels[k], *child = level - 1;
        const miqp_real *row = e->A + (k - 1) * e->stride;
        miqp_real y;
        if (!miqp__ellipsoid_next(e, s, k, &y)) {
            k++;
            continue;
        }
        if (!miqp__charge(s, (k + 8) * (k / 2 + 8)) || !miqp__count_node(s))
            return;
        child->constant = level->constant + y * (level->g[k - 1] + y * row[k - 1] / 2);
        if (k == 1) {
            miqp__ellipsoid_leaf(e, s);
            continue;
        }
        for (int j = 0; j < child->width; j += MIQP__LANES) {
            MIQP__STORE(e->gamma + j,
                        MIQP__LOAD(level->base + j) + y * MIQP__LOAD(level->coupling + j));
            MIQP__STORE(child->g + j, MIQP__LOAD(level->g + j) + y * MIQP__LOAD(row + j));
        }
        miqp__ellipsoid_dual(e, child, k - 1, level->next_mu, s->cutoff);
        miqp_real bound = child->bound, needed = s->cutoff - bound;
        if (child->least > 0 && needed > 0 &&
            needed < MIQP__LIKELY_GAIN * (child->least + child->mu) * child->cell)
            bound += miqp__lattice_free(e, s->model, k - 1, needed);
        if (bound >= s->cutoff)
            miqp__discard(s, bound);
        else
            miqp__ellipsoid_open(e, s, --k);
    }
    s->open_bound = miqp__stopped(s) ? s->open_bound : MIQP__INF;
}

/* Solves the root's trust-region problem in full. Returns its bound, with the minimiser in x. */
static miqp_real miqp__ellipsoid_root(miqp__ellipsoid *e, const miqp__search *s)
{
    int n = e->count;
    miqp__ellipsoid_level *root = &e->levels[n];
    miqp_real mu;
    miqp__transform(e->gamma, root->basis, root->width, root->width, root->g, n);
    miqp__trust_region(root->values, e->gamma, n, root->radius, 0, e->w, &mu);
    for (int p = 0; p < n; p++)
        e->x[e->variable[p]] += miqp__dot(root->basis + p * root->width, e->w, n) / e->scale[p];
    miqp__ellipsoid_dual(e, root, n, mu, MIQP__INF);
    return root->bound + (root->least > 0 ? miqp__lattice_free(e, s->model, n, 0) : 0);
}

/* Cuts each wide range down to where the root's parabola is below the cutoff. Returns whether one
 * has halved, which is worth a new ellipsoid: margins and slack both grow with the box. */
static int miqp__ellipsoid_narrow(miqp__ellipsoid *e, miqp__search *s)
{
    miqp__ellipsoid_level *root = &e->levels[e->count];
    int has_halved = 0;
    for (int p = 0; p < e->count; p++) {
        int i = e->variable[p];
        if (e->half[i] <= MIQP__R(MIQP__ELLIPSOID_WIDE))
            continue;
        miqp__ellipsoid_parabola(e, root, e->count, p);
        miqp_real room = miqp__sqrt((s->cutoff - root->bound) / root->stiffness);
        miqp_real middle = e->centre[i] + root->target / e->scale[p];
        room = (room + 2 * root->blur) / e->scale[p];
        room += miqp__sum_error(0) * (room + miqp__abs(middle));
        if (!(room < e->half[i] / 2))
            continue;
        miqp_real lower = miqp__clamp(middle - room, e->lower[i], e->upper[i]);
        miqp_real upper = miqp__clamp(middle + room, e->lower[i], e->upper[i]);
        lower = miqp__value_below(s->model, i, lower);
        upper = miqp__value_above(s->model, i, upper);
        if (upper - lower > MIQP__R(1.5) * e->half[i]) /* a hole has undone it */
            continue;
        e->lower[i] = lower;
        e->upper[i] = upper;
        miqp__discard(s, s->cutoff);
        has_halved = 1;
    }
    return has_halved;
}

/* Sets the engine up for its box. Returns the root's bound, or what it has when a limit comes. */
static miqp_real miqp__ellipsoid_prepare(miqp__ellipsoid *e, miqp__search *s)
{
    miqp__ellipsoid_box(e, s->model->n);
    if (!e->is_factored) {
        miqp__ellipsoid_order(e, s->model, s->options->order);
        miqp__ellipsoid_shape(e, s);
        e->is_factored = e->count > 0 && !miqp__stopped(s) && miqp__ellipsoid_factor(e, s);
    }
    miqp_real crude = miqp__ellipsoid_terms(e, s);
    if (!miqp__is_finite(crude))
        miqp__stop(s, MIQP_NUMERICAL, "the objective overflows on the box");
    if (miqp__stopped(s) || e->count == 0)
        return miqp__max(crude, -MIQP__INF);
    return miqp__max(miqp__ellipsoid_root(e, s), s->options->relaxation ? -MIQP__INF : crude);
}

static void miqp__ellipsoid_root_bound(void *state, miqp__search *s)
{
    miqp__ellipsoid *e = (miqp__ellipsoid *)state;
    if (!miqp__ellipsoid_load(e, s))
        return;
    miqp_real bound = miqp__ellipsoid_prepare(e, s);
    if (miqp__has_constraints(s->model))
        miqp__stop(s, MIQP_BOUND, "the relaxation was solved; it leaves out the rows");
    miqp__report_bound(s, bound, e->x);
}

static void miqp__ellipsoid_search(void *state, miqp__search *s)
{
    miqp__ellipsoid *e = (miqp__ellipsoid *)state;
    int n = s->model->n;
    if (!miqp__ellipsoid_load(e, s))
        return;
    miqp__ellipsoid_polish(e, s, e->lower); /* a point to return, should a limit come early */

    /* The root, again while its bound narrows the box. */
    do {
        s->open_bound = miqp__max(miqp__ellipsoid_prepare(e, s), s->open_bound);
        if (miqp__stopped(s))
            return;
        miqp__ellipsoid_polish(e, s, e->x);
        /* Restarts cost n^3 or so in all, which is little beside the bases. */
        for (int tries = 0; tries < n * n / 64 && !miqp__stopped(s); tries++) {
            miqp_real *start = e->spare + 2 * e->stride;
            for (int i = 0; i < n; i++)
                start[i] = e->x[i] + e->half[i] * miqp__normal(&s->random);
            miqp__ellipsoid_polish(e, s, start);
        }
    } while (s->open_bound < s->cutoff && miqp__ellipsoid_narrow(e, s));

    if (!miqp__count_node(s) || s->open_bound >= s->cutoff)
        return;
    if (e->count > 0) {
        miqp__ellipsoid_enumerate(e, s);
    } else {
        miqp__ellipsoid_leaf(e, s);
        s->open_bound = MIQP__INF;
    }
}

static const miqp__engine miqp__ellipsoid_engine = {MIQP_ELLIPSOID,
                                                    sizeof(miqp__ellipsoid),
                                                    MIQP__KEEPS_STATE,
                                                    miqp__ellipsoid_refuses,
                                                    miqp__ellipsoid_layout,
                                                    miqp__ellipsoid_search,
                                                    miqp__ellipsoid_root_bound,
                                                    NULL,
                                                    NULL};

#else
MIQP__ABSENT_ENGINE(miqp__ellipsoid_engine, MIQP_ELLIPSOID, MIQP_NO_ELLIPSOID);
#endif

MIQP_DEF miqp_solver *miqp_ellipsoid_init(void *buffer, size_t size, const miqp_problem *problem,
                                          const miqp_options *options, miqp_result *report)
{
    return miqp__solver_init(buffer, size, problem, options, report, &miqp__ellipsoid_engine);
}

#ifndef MIQP_NO_LOWRANK

/* [SECTION lowrank overview] ----------------------------------------------------------------------
 *
 * The main engine is a branch-and-cut on a semidefinite relaxation. At a node, each free variable
 * is scaled to z_i in [-1,1], and z_0 = 1 stands for the constant, so that f = offset + <C, zz'>
 * with a matrix C of order N. The relaxation replaces zz' by a positive semidefinite Y:
 *
 *     minimise <C, Y>   subject to   Y_ii = 1 if z_i is two-valued, else Y_ii <= 1,
 *                                    the model's rows, and cuts.
 *
 * Think of z as a random vector: Y_0i is the mean of z_i, and Y holds the second moments.
 *
 * Two halves bound a node, and only the second has to be right.
 *
 *   - The iterate is Y = VV' for a V of few columns, in float. First-order steps improve it and the
 *     multipliers of the constraints. Its value is an estimate, and never prunes anything.
 *   - The proof takes those multipliers, good or bad, and turns them into a bound by weak duality
 *     and one Cholesky factorisation, with a margin for every rounding error.
 *
 * To see why the bound is valid, read the sections from state to proof. To see how a node is
 * treated, go on with bounding and visit. Those between make the iterate converge and find cuts.
 *
 * The engine has a few words of its own:
 *
 *     item         a variable i, or the value of row k, which is item n + k
 *     place        an item's index in z, and so its row of V. Place 0 is the constant, and the free
 *                  variables have 1..N-1. A linear inequality gets a later one once a cut needs it
 *     two-valued   a variable that need only take the two ends of its range, z_i = -1 or 1
 *     atom         a term of a cut; see [SECTION lowrank cuts]
 *     target       the bound that would end the node: as a rule, the cutoff
 *
 * Rounding errors are counted to first order in u = MIQP__EPSILON / 2, the relative error of one
 * operation. A sum of k products is off by at most k u times the sum of their absolute values.
 * |b|_1 is the sum of the absolute entries of b, which bounds |b'z| on the box; so for matrices.
 */

/* [SECTION lowrank state] -------------------------------------------------------------------------
 *
 * One struct for each part of the engine. A miqp_real is in the model's units. A float that is a
 * value of f, or a multiplier, is in multiples of the iterate's `scale`.
 */

enum { MIQP__MOST_ATOMS = 7, MIQP__LBFGS_PAIRS = 3 };

/* What the augmented Lagrangian keeps of one constraint. */
typedef struct {
    float lambda, mu;     /* the multiplier, and what the iterate suggests for its next value */
    float penalty;        /* rho */
    float extra_penalty;  /* rho is 1 + this times its usual value */
    float last_violation; /* at the last update of lambda */
} miqp__multiplier;

/* (sum_a g_a z_at[a])^2 + sum over the slack_ends a of (1 - z_at[a]^2) >= least, for a < size.
 * Entry 0 is the constant, and the others are the atoms. */
typedef struct {
    float g[MIQP__MOST_ATOMS + 1];
    uint16_t at[MIQP__MOST_ATOMS + 1];
    float least;
    miqp__multiplier m;
    uint8_t size, is_hole;
    uint8_t ends;       /* bit a is set if atom a is an end point, */
    uint8_t slack_ends; /* and here too, unless its place is two-valued */
} miqp__cut;

/* lower <= the terms of that row <= upper, all divided by `norm`. */
typedef struct {
    miqp_real lower, upper, norm;
    int row;
    miqp__multiplier m;
} miqp__lowrank_quadratic;

/* A signed sum of listed atoms, which may become a cut. */
typedef struct {
    int size;
    uint16_t atom[MIQP__MOST_ATOMS];
    signed char sign[MIQP__MOST_ATOMS];
} miqp__candidate;

/* The node's coordinates, and its objective in them. */
typedef struct {
    int N, places, most_places;

    /* By item. */
    miqp_real *mid, *radius;       /* its value is mid + radius z */
    int *place;                    /* 0 for a fixed variable, -1 for a row that has none */
    unsigned char *is_integral;    /* it takes only integer values */
    unsigned char *is_constrained; /* of a variable: it occurs in a row or an ordered set */

    /* By place. */
    int *item;
    unsigned char *is_two_valued;

    miqp_real *C, offset;
    miqp_real error;       /* |f - offset - z'Cz| on the box is at most this */
    miqp_real upper_bound; /* f is below this on the whole box */
} miqp__lowrank_node;

/* The model's rows in the node's coordinates. */
typedef struct {
    int *first_term; /* as in the model; each row's constant comes first */
    miqp__term *terms;
    miqp_real *error; /* how far the terms of each row may be from its true value */

    int equality_count, quadratic_count;
    miqp_real *basis;       /* a row b of N for each equality b'z = 0 */
    miqp_real *basis_error; /* the most that |b'z| can be at a feasible z */
    miqp__lowrank_quadratic *quadratic;
} miqp__lowrank_rows;

typedef struct {
    miqp__cut *pool;
    int count, capacity;
    uint32_t *hashes; /* of the cuts in the pool */
    int hash_count;   /* a power of two */
} miqp__lowrank_cuts;

typedef struct {
    miqp_real *y;               /* the multipliers of the constraints on Y_ii */
    miqp_real *S;               /* the dual slack matrix, for the multipliers last given */
    miqp_real *W;               /* a row w for each equality, from the last projection of S */
    miqp_real dual, dual_error; /* the dual objective; the rounding of it and of z'Sz */

    miqp_real *shift_shares; /* how a shift is spread over the diagonal; they sum to 1 */
    miqp_real shift;         /* where the search for the least one starts */

    /* What the last successful factorisation has left. */
    miqp_real *L, *centre;
    miqp_real margin;            /* what rounding has cost its bound */
    miqp_real *inverse_diagonal; /* of LL', for range reduction */

    int *form_index; /* the linear form inside a cut's square, over z_0..z_N-1 */
    miqp_real *form_value;
} miqp__lowrank_proof;

/* Matrices have `rank` columns, unless they are square. */
typedef struct {
    int rank, most_rank;
    float used_rank; /* the numerical rank of V, a smooth count; 0 until it is known */
    miqp_real scale;

    /* The point. Row i of U is (v_i, s_i) and has length 1, so that s_i^2 = 1 - Y_ii. */
    float *U;
    float *V;              /* U with 0 in its last column, and a row for each further place */
    float *diagonal_slack; /* 1 - Y_ii, by place */

    /* The function: see [SECTION lowrank lagrangian] and [SECTION lowrank scaling]. */
    float *cost;              /* C, with the terms of the equalities and the barrier */
    float *constant_diagonal; /* what was taken off its diagonal, where Y_ii = 1 */
    float *lagrangian_cost;   /* cost - sum mu_k A_k over the quadratic rows */
    float barrier_gap;        /* about how far the barrier lowers the bound */
    float *barrier_basis;
    float equality_extra_penalty, last_residual_square;
    miqp_real *last_residuals; /* of the equalities, at the mean */

    /* The gradient. */
    float *gradient;
    float *slack_weight;      /* by place, the sum of the mu's of the cuts that hold its slack */
    float *sphere_multiplier; /* the part of each row's gradient along that row of U */

    /* L-BFGS. */
    float *direction, *trial, *trial_gradient;
    float *steps, *changes, products[MIQP__LBFGS_PAIRS]; /* s, y and s'y of its usual notation */
    int pair_count;                                      /* since the last restart */
    float step_length;

    /* Estimates of the second derivative along each row of V. */
    float *objective_curvature;
    float *inverse_curvature; /* by place: of the objective and the sphere */
    float *curvature;         /* by place: with the penalties too; the preconditioner */
} miqp__lowrank_iterate;

typedef struct {
    float least_violation;  /* that a cut must have */
    float triple_threshold; /* the same for three atoms, raised while there are too many */

    /* By listed atom. */
    int atom_count;
    int *atom_place;
    float *width; /* of a lattice atom, its coefficient of z; 0 for an end point */
    float *mean, *variance;
    int *first_atom; /* by place, or -1; a place's atoms are neighbours */

    /* The scan for the best atom to add to a sum. */
    float *eligible_variance; /* `variance`, or MIQP__EXCLUDED */
    float *sum_covariance;    /* of each atom with the local search's sum */
    float *scanned, *lane_least;

    /* Low scores are good. */
    int candidate_count;
    miqp__candidate *candidates;
    miqp_real *candidate_score, *row_score;
    int *candidate_order, *row_order;
} miqp__lowrank_separation;

typedef struct {
    miqp_real *x;        /* a point drawn from the iterate: its mean, or a sample */
    miqp_real *gradient; /* of f there */
    int *tabu_until;
    miqp__heuristics *heuristics; /* NULL if the model has no constraints */
    long long work;               /* spent on local search */
} miqp__lowrank_rounding;

/* Nothing here outlasts the step that fills it. */
typedef struct {
    miqp_real *reals;     /* N of them */
    float *floats;        /* N or `rank` of them */
    float *factor, *gram; /* some W with a row for each place or atom, and WW' */
    float *panel;         /* sixteen rows or columns that a kernel has at hand */
} miqp__lowrank_scratch;

typedef struct {
    miqp__driver driver; /* its box has a range for each item */
    miqp__search *s;
    const miqp__model *model;

    miqp__lowrank_node node;
    miqp__lowrank_rows rows;
    miqp__lowrank_cuts cuts;
    miqp__lowrank_proof proof;
    miqp__lowrank_iterate iterate;
    miqp__lowrank_separation separation;
    miqp__lowrank_rounding rounding;
    miqp__lowrank_scratch scratch;

    void *spare_snapshot;    /* a warm start, for when the driver has no room */
    void *latest_snapshot;   /* the one saved last, or NULL */
    long long refining_work; /* spent in miqp__refine_multipliers */
} miqp__lowrank;

/* [SECTION lowrank node] --------------------------------------------------------------------------
 *
 * From a box to the node's coordinates. In the proofs, z is exactly -1 and 1 at the ends of a
 * range. The stored mid and radius are rounded, so x is only within u (|mid| + radius) of mid +
 * radius z; call that the centring error.
 *
 * Two dominance rules apply to a variable without constraints, since some optimum has it at its
 * best value given the others. That value falls as the slope of f rises, so the slope's range over
 * the box bounds it (dual fixing); and where Q_ii <= 0 it is an end, so the variable is two-valued.
 */

enum { MIQP__DOMINANCE_PASSES = 4 }; /* later passes only shave continuous ranges */

static int miqp__may_dominate(const miqp__lowrank *e, int i)
{
    return !e->node.is_constrained[i] && e->s->pool_size == 1;
}

static void miqp__centre_item(miqp__lowrank *e, int item)
{
    miqp_real lower = e->driver.lower[item], upper = e->driver.upper[item];
    e->node.mid[item] = lower / 2 + upper / 2;
    e->node.radius[item] = upper / 2 - lower / 2;
}

/* Tightens variable i to the values that can be best. Returns whether that changed anything. */
static int miqp__tighten_to_best_values(miqp__lowrank *e, int i)
{
    const miqp__model *model = e->model;
    const miqp_real *row = model->Q + i * model->n, *mid = e->node.mid, *radius = e->node.radius;

    /* In x_i alone, f is Q_ii x_i^2 / 2 + t x_i, for some t within slope +- reach. */
    miqp_real slope = model->c[i], reach = 0, size = miqp__abs(slope);
    for (int j = 0; j < model->n; j++) {
        miqp_real entry = j == i ? 0 : row[j];
        slope += entry * mid[j];
        reach += miqp__abs(entry) * radius[j];
        size += miqp__abs(entry * mid[j]);
    }

    /* Relative to the sizes of all terms, the sums are off by n u, the centring by u, and the tests
     * below by 3 u more. The allowance is (2n + 6) u. */
    miqp_real extent = miqp__abs(mid[i]) + radius[i];
    reach += miqp__cholesky_error(model->n + 2) * (size + reach + miqp__abs(row[i]) * extent);

    /* A convex parabola is least next to -t / Q_ii. Any other is least at an end, and its slope in
     * the middle of the range says at which. */
    miqp_real lower = e->driver.lower[i], upper = e->driver.upper[i], least = lower, most = upper;
    if (row[i] > 0) {
        least = miqp__nearest_value(model, i, miqp__clamp((-slope - reach) / row[i], lower, upper));
        most = miqp__nearest_value(model, i, miqp__clamp((-slope + reach) / row[i], lower, upper));
    } else if (slope + row[i] * mid[i] >= reach) {
        most = lower;
    } else if (slope + row[i] * mid[i] <= -reach) {
        least = upper;
    }
    int has_changed = miqp__tighten(&e->driver, MIQP__BY_DOMINANCE, i, least, most);
    miqp__centre_item(e, i);
    return has_changed;
}

/* Leaves every variable centred. */
static void miqp__apply_dominance(miqp__lowrank *e)
{
    int n = e->model->n, changed = 1;
    for (int i = 0; i < n; i++)
        miqp__centre_item(e, i);
    for (int pass = 0; pass < MIQP__DOMINANCE_PASSES && changed && !miqp__stopped(e->s); pass++) {
        changed = 0;
        for (int i = 0; i < n; i++)
            if (e->node.radius[i] > 0 && miqp__may_dominate(e, i))
                changed |= miqp__tighten_to_best_values(e, i);
        miqp__charge(e->s, 4LL * n * n);
    }
}

static int miqp__is_two_valued(const miqp__lowrank *e, int i)
{
    const miqp__model *model = e->model;
    if (miqp__may_dominate(e, i) && model->Q[i * model->n + i] <= 0)
        return 1;
    return miqp__value_below(model, i, e->node.mid[i]) == e->driver.lower[i] &&
           miqp__value_above(model, i, e->node.mid[i]) == e->driver.upper[i];
}

static void miqp__place_variables(miqp__lowrank *e)
{
    miqp__lowrank_node *node = &e->node;
    int N = 1;
    node->is_two_valued[0] = 1; /* z_0^2 = 1 too */
    for (int i = 0; i < e->model->n; i++) {
        node->place[i] = 0;
        if (e->driver.lower[i] < e->driver.upper[i]) {
            node->item[N] = i;
            node->is_two_valued[N] = (unsigned char)miqp__is_two_valued(e, i);
            node->place[i] = N++;
        }
    }
    node->N = node->places = N;
}

/* Sets C, offset and error. Returns 0 at a limit, as do the other steps of entering a node. */
static int miqp__enter_objective(miqp__lowrank *e)
{
    const miqp__model *model = e->model;
    miqp__lowrank_node *node = &e->node;
    const miqp_real *mid = node->mid, *radius = node->radius;
    int n = model->n, N = node->N;
    node->offset = miqp__objective(model, mid);
    node->C[0] = 0;

    /* Taylor's formula at mid: C_0a = slope_i radius_i / 2, C_ab = Q_ij radius_i radius_j / 2. */
    miqp_real slope_sizes = 0, value_sizes = miqp__abs(node->offset);
    for (int a = 1; a < N && miqp__charge(e->s, 16LL * n); a++) {
        int i = node->item[a];
        const miqp_real *row = model->Q + i * n;
        miqp_real slope = model->c[i] + miqp__dot(row, mid, n), size = miqp__abs(model->c[i]);
        miqp_real steepest = miqp__abs(slope); /* the largest slope of f in x_i on the box */
        for (int j = 0; j < n; j++)
            size += miqp__abs(row[j] * mid[j]);
        node->C[a] = node->C[a * N] = slope * radius[i] / 2;
        for (int b = 1; b < N; b++) {
            int j = node->item[b];
            node->C[a * N + b] = row[j] * (radius[i] * radius[j] / 2);
            steepest += miqp__abs(row[j]) * radius[j];
        }
        slope_sizes += size * (radius[i] + MIQP__EPSILON * miqp__abs(mid[i]));
        value_sizes += steepest * (miqp__abs(mid[i]) + radius[i]);
    }

    /* Each slope is off by (n + 1) u size, over a distance of radius plus the centring error.
     * Relative to value_sizes, the offset and the entries of C are off by u, and the centring moves
     * f by u. That is doubled, which leaves room to add a bound on z'Cz to the offset. */
    node->error = miqp__cholesky_error(n) / 2 * slope_sizes + 2 * MIQP__EPSILON * value_sizes;
    return miqp__charge(e->s, 16LL * n * (n + 1 - N));
}

/* How far f can stray from the offset, since each product z_i z_j lies in [-1,1]. */
static miqp_real miqp__objective_reach(const miqp__lowrank_node *node)
{
    int cells = node->N * node->N;
    return miqp__absolute_sum(node->C, cells) * (1 + miqp__cholesky_error(cells)) + node->error;
}

/* [SECTION lowrank rows] --------------------------------------------------------------------------
 *
 * Each row is written in z, as terms value z_i z_j. Unless the box already satisfies it, it then
 * takes one of three forms. To leave a row out only relaxes, so that is always allowed.
 *
 * A linear inequality is scaled so that its value is a z in [-1,1], which may get a place. Cuts on
 * that place enforce the row. A quadratic row is scaled to unit norm, and is linear in Y.
 *
 * Equalities b'z = 0 are made orthonormal in z_1.., and P = I - sum b^ b' (b^ is b without b_0)
 * moves z onto them while z_0 stays. For any symmetric S, the form P'SP agrees with S wherever the
 * equalities hold. So the proof factors P'SP; the iterate has a penalty on V'b, and P'SP - S, added
 * to its objective, plays the part of the multiplier.
 */

#define MIQP__MOST_ROW_ERROR MIQP__R(0.01) /* of a row's range or norm; beyond it, it is left out */

typedef struct {
    miqp__term *first, *end;
} miqp__term_list;

static inline miqp__term_list miqp__terms_of_row(const miqp__lowrank *e, int k)
{
    miqp__term_list list = {e->rows.terms + e->rows.first_term[k],
                            e->rows.terms + e->rows.first_term[k + 1]};
    return list;
}

/* The row that has a place from N on. */
static inline int miqp__row_at_place(const miqp__lowrank *e, int place)
{
    return e->node.item[place] - e->model->n;
}

/* Whether row k is a linear inequality that may get a place. */
static inline int miqp__is_inequality(const miqp__lowrank *e, int k)
{
    return e->node.radius[e->model->n + k] > 0;
}

/* Writes the terms of row k, unscaled. Returns how far they can stray from the constant term. */
static miqp_real miqp__enter_terms(miqp__lowrank *e, int k)
{
    const miqp__model *model = e->model;
    const miqp_real *mid = e->node.mid, *radius = e->node.radius;
    const int *place = e->node.place;
    miqp__lowrank_rows *rows = &e->rows;
    miqp_real *linear = e->scratch.reals, size = 0, reach = 0;
    int first = rows->first_term[k], end = first + 1;

    /* Substitute x = mid + radius z. A fixed variable has place 0 and radius 0. */
    miqp__row row = miqp__row_of(&model->A, k);
    miqp__fill(linear, 0, e->node.N);
    for (int t = 0; t < row.count; t++) {
        int j = row.index[t];
        miqp_real a = miqp__entry(row, t);
        linear[0] += a * mid[j];
        linear[place[j]] += a * radius[j];
        size += miqp__abs(a) * (miqp__abs(mid[j]) + radius[j]);
    }
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++) {
        int i = model->terms[t].i, j = model->terms[t].j;
        miqp_real value = model->terms[t].value;
        miqp__term term = {place[i], place[j], value * radius[i] * radius[j]};
        linear[0] += value * mid[i] * mid[j];
        linear[term.i] += value * radius[i] * mid[j];
        linear[term.j] += value * radius[j] * mid[i];
        size +=
            miqp__abs(value) * (miqp__abs(mid[i]) + radius[i]) * (miqp__abs(mid[j]) + radius[j]);
        if (term.i && term.j)
            rows->terms[end++] = term;
    }

    /* List the constant first, and the linear terms last, as z_0 z_a. */
    for (int a = 0; a < e->node.N; a++) {
        miqp__term term = {0, a, linear[a]};
        if (a == 0 || term.value != 0)
            rows->terms[a == 0 ? first : end++] = term;
    }
    rows->first_term[k + 1] = end;
    for (int t = first + 1; t < end; t++)
        reach += miqp__abs(rows->terms[t].value);

    /* Relative to `size`, each of the model's terms costs u in `linear` and u in `reach`. Of the
     * further 8 u, the products take 2, the centring 2, and the rest is for shifting and
     * scaling. */
    int count = row.count + model->first_term[k + 1] - model->first_term[k];
    rows->error[k] = MIQP__R(count + 4) * MIQP__EPSILON * size + miqp__side_error(model, k);
    return reach;
}

/* Turns row k into (row - centre) / divisor. The subtraction, the division and the row's own
 * centring error each cost u |centre|. */
static void miqp__scale_terms(miqp__lowrank *e, int k, miqp_real centre, miqp_real divisor)
{
    miqp__term_list row = miqp__terms_of_row(e, k);
    row.first->value -= centre;
    for (miqp__term *term = row.first; term < row.end; term++)
        term->value /= divisor;
    e->rows.error[k] = (e->rows.error[k] + 2 * MIQP__EPSILON * miqp__abs(centre)) / divisor;
}

/* Adds row k, whose terms sum to 0, to the basis by Gram-Schmidt. */
static void miqp__enter_equality(miqp__lowrank *e, int k)
{
    miqp__lowrank_rows *rows = &e->rows;
    int N = e->node.N;
    if (rows->equality_count == N - 1)
        return;
    miqp_real *b = rows->basis + rows->equality_count * N, error = rows->error[k];
    miqp__term_list row = miqp__terms_of_row(e, k);
    miqp__fill(b, 0, N);
    for (const miqp__term *term = row.first; term < row.end; term++)
        b[term->j] = term->value;

    /* Any combination of equalities is one, so only the rounding of b itself counts. `length`
     * bounds |b^|_1 throughout, and |b_0| too if some z in the box has b'z = 0. So a subtraction
     * costs 2 u length. An earlier b brings its own error, and less than that again from the
     * product. */
    miqp_real length = miqp__sqrt(MIQP__R(N) * miqp__dot(b, b, N));
    for (int l = 0; l < rows->equality_count; l++) {
        miqp_real along = miqp__dot(b + 1, rows->basis + l * N + 1, N - 1);
        if (along != 0) {
            miqp__axpy(b, -along, rows->basis + l * N, N);
            error += 2 * miqp__abs(along) * rows->basis_error[l] + MIQP__EPSILON * length;
        }
    }

    /* Normalising costs 2 u length too. With twice that, every basis_error is at least 2 u |b|_1.
     * A row that has lost half its digits follows from the others, and is left out. */
    miqp_real norm = miqp__sqrt(miqp__dot(b + 1, b + 1, N - 1));
    error += 2 * MIQP__EPSILON * length;
    if (error < miqp__sqrt(MIQP__EPSILON) * norm) {
        miqp__scale(b, 1 / norm, N);
        rows->basis_error[rows->equality_count++] = error / norm;
    }
    miqp__charge(e->s, 2LL * N * rows->equality_count);
}

static void miqp__enter_quadratic_row(miqp__lowrank *e, int k, miqp_real lower, miqp_real upper)
{
    miqp__term_list row = miqp__terms_of_row(e, k);
    miqp_real squares = 0, constant = row.first->value;
    for (const miqp__term *term = row.first + 1; term < row.end; term++)
        squares += term->value * term->value;
    miqp_real norm = miqp__sqrt(squares);
    if (!(e->rows.error[k] < MIQP__MOST_ROW_ERROR * norm))
        return;
    miqp__lowrank_quadratic quadratic = {
        (lower - constant) / norm, (upper - constant) / norm, norm, k, {0, 0, 0, 0, 0}};
    miqp__scale_terms(e, k, constant, norm);
    e->rows.quadratic[e->rows.quadratic_count++] = quadratic;
}

static int miqp__enter_rows(miqp__lowrank *e)
{
    const miqp__model *model = e->model;
    miqp__lowrank_rows *rows = &e->rows;
    rows->equality_count = rows->quadratic_count = rows->first_term[0] = 0;
    for (int k = 0, item = model->n; k < model->m; k++, item++) {
        miqp_real reach = miqp__enter_terms(e, k);
        miqp_real constant = rows->terms[rows->first_term[k]].value;

        /* The row's range: within its sides, and within what the box allows. */
        miqp_real lower = model->row_lower[k], upper = model->row_upper[k];
        int is_redundant = constant - reach >= lower && constant + reach <= upper;
        lower = miqp__max(lower, constant - reach - rows->error[k]);
        upper = miqp__min(upper, constant + reach + rows->error[k]);
        if (e->node.is_integral[item]) {
            lower = miqp__ceil(lower - model->row_tolerance[k]);
            upper = miqp__floor(upper + model->row_tolerance[k]);
        }
        e->driver.lower[item] = lower;
        e->driver.upper[item] = upper;

        /* Its form. Only an inequality gets a radius. */
        e->node.place[item] = -1;
        e->node.radius[item] = 0;
        if (is_redundant || reach == 0)
            continue;
        if (miqp__is_quadratic(model, k)) {
            miqp__enter_quadratic_row(e, k, lower, upper);
        } else if (lower == upper) {
            miqp__scale_terms(e, k, lower, 1);
            miqp__enter_equality(e, k);
        } else if (rows->error[k] < MIQP__MOST_ROW_ERROR * (upper - lower)) {
            miqp__centre_item(e, item);
            miqp__scale_terms(e, k, e->node.mid[item], e->node.radius[item]);
        }
    }
    return miqp__charge(e->s, 4LL * model->m * model->n + 16LL * model->term_count);
}

/* S <- (S + S') / 2. Returns |S|_1 as it was: z'Sz has moved by at most u times that. */
static miqp_real miqp__average_halves(miqp_real *S, int N)
{
    miqp_real size = miqp__absolute_sum(S, N * N);
    miqp__symmetrise(S, S, MIQP__R(0.5), N);
    return size;
}

/* S += sum (b w' + w b') over the equalities. Returns what miqp__average_halves does. */
static miqp_real miqp__add_equality_terms(miqp__lowrank *e)
{
    int N = e->node.N;
    for (int k = 0; k < e->rows.equality_count; k++) {
        const miqp_real *b = e->rows.basis + k * N;
        for (int i = 0; i < N; i++)
            if (b[i] != 0)
                miqp__axpy(e->proof.S + i * N, 2 * b[i], e->proof.W + k * N, N);
    }
    return miqp__average_halves(e->proof.S, N);
}

/* S <- P'SP = S + sum (b w' + w b'). Returns a bound on how far that moves z'Sz at a feasible z. */
static miqp_real miqp__project(miqp__lowrank *e)
{
    int N = e->node.N, count = e->rows.equality_count;
    const miqp_real *basis = e->rows.basis;
    miqp_real error = 0;
    for (int k = 0; k < count; k++) {
        /* w = -S b^, less half its part along each b_l. The b^ are orthogonal, so in any order. */
        miqp_real *w = e->proof.W + k * N, size = 0;
        miqp__fill(w, 0, N);
        for (int j = 1; j < N; j++)
            if (basis[k * N + j] != 0)
                miqp__axpy(w, -basis[k * N + j], e->proof.S + j * N, N);
        for (int l = 0; l < count; l++)
            miqp__axpy(w, -miqp__dot(w + 1, basis + l * N + 1, N - 1) / 2, basis + l * N, N);

        /* However w was rounded, z'Sz moves by 2 (b'z)(w'z) <= 2 basis_error |w|_1. The products
         * b_i w_j pass through count + 1 roundings, and each costs less than that again. */
        for (int j = 0; j < N; j++)
            size += miqp__abs(w[j]);
        error += 2 * size * e->rows.basis_error[k] * MIQP__R(count + 2);
    }

    /* The entries of S pass through as many. */
    if (count > 0)
        error += miqp__cholesky_error(count) * miqp__add_equality_terms(e);
    miqp__charge(e->s, 4LL * count * N * (count + 16));
    return error;
}

/* [SECTION lowrank cuts] --------------------------------------------------------------------------
 *
 * Nearly all cuts say one thing: an odd integer has a square of at least 1. Take a signed sum of
 * atoms at different places, each of which is
 *
 *     a lattice atom     2 x_i = 2 mid_i + 2 radius_i z_i, for an integral item; or
 *     an end point       a random +-1 with mean z_i, independent of the others,
 *
 * and add a constant that makes it odd. Its expected square is the square of its mean, plus the
 * variance 1 - z_i^2 of each end point. That is the form of miqp__cut, and is linear in Y. This
 * family holds the gaps between integers, the RLT inequalities, the triangle, pentagonal and
 * heptagonal ones, and the sparse members of Park and Boyd's concave cuts and of Buchheim and
 * Traversi's splits. The coefficients are integers that a float holds exactly.
 *
 * Two more kinds have the same shape: a hole (a,b) gives (2x - a - b)^2 >= (b - a)^2, and the range
 * of a row gives 1 - z^2 >= 0.
 */

#define MIQP__MOST_COEFFICIENT 1048576 /* 2^20: sums of a few such stay exact in float */

static miqp__cut miqp__empty_cut(float least)
{
    miqp__cut cut;
    memset(&cut, 0, sizeof cut);
    cut.size = 1;
    cut.least = least;
    return cut;
}

static void miqp__add_atom(const miqp__lowrank *e, miqp__cut *cut, int place, float g, int is_end)
{
    int has_slack = is_end && !e->node.is_two_valued[place];
    cut->ends = (uint8_t)(cut->ends | is_end << cut->size);
    cut->slack_ends = (uint8_t)(cut->slack_ends | has_slack << cut->size);
    cut->at[cut->size] = (uint16_t)place;
    cut->g[cut->size++] = g;
}

/* Whether the item is integral, and small enough for its mid and radius to be exact. */
static int miqp__has_lattice_atom(const miqp__lowrank_node *node, int item)
{
    return node->is_integral[item] && node->radius[item] < MIQP__MOST_COEFFICIENT &&
           miqp__abs(node->mid[item]) + node->radius[item] < MIQP__LAST_INTEGER / 2;
}

/* The cut of the hole that x lies in; it has no atom if the box holds no such hole. */
static miqp__cut miqp__hole_cut(const miqp__lowrank *e, int i, miqp_real x)
{
    const miqp__hole *hole = miqp__hole_at(e->model, i, x);
    miqp__cut cut = miqp__empty_cut(0);
    int place = e->node.place[i];
    if (!hole || hole->lower < e->driver.lower[i] || hole->upper > e->driver.upper[i] ||
        e->node.is_two_valued[place])
        return cut;

    /* g_0 + g z runs from -1 to 1 across the hole, but both coefficients are rounded to float. */
    miqp_real width = hole->upper - hole->lower, mid = e->node.mid[i], radius = e->node.radius[i];
    miqp_real g = (miqp_real)(float)(2 * radius / width);
    cut.g[0] = (float)((2 * mid - hole->lower - hole->upper) / width);
    cut.is_hole = 1;

    /* So evaluate it at the hole's ends. With g >= 1, four operations cost u g each, and the
     * centring error u g (1 + |mid| / radius). The last factor undoes two more roundings. */
    miqp_real left = -((miqp_real)cut.g[0] + g * (hole->lower - mid) / radius);
    miqp_real right = (miqp_real)cut.g[0] + g * (hole->upper - mid) / radius;
    miqp_real least =
        miqp__min(left, right) - 8 * MIQP__EPSILON * g * (1 + miqp__abs(mid) / radius);
    cut.least = (float)(least * least) * (1 - FLT_EPSILON);
    if (least > 0 && g < MIQP__MOST_COEFFICIENT)
        miqp__add_atom(e, &cut, place, (float)g, 0);
    return cut;
}

/* Notes the cut's hash, which may displace another. Returns 0 if it, or its negative's, was there.
 * A mistake either way only costs time. */
static int miqp__note_cut(miqp__lowrank_cuts *cuts, const miqp__cut *cut)
{
    const float resolution = 16; /* the coefficients of a hole's cut are not integers */
    uint32_t support = 0, signs = 0;
    for (int a = 0; a < cut->size; a++) {
        uint32_t atom = miqp__hash(2U * cut->at[a] + (cut->slack_ends >> a & 1U) + 1);
        support += atom;
        signs += atom * (uint32_t)(int)(resolution * cut->g[a]);
    }
    uint32_t key = miqp__hash(support + (signs < 0 - signs ? signs : 0 - signs));
    uint32_t *slot = &cuts->hashes[key & (uint32_t)(cuts->hash_count - 1)];
    int is_new = *slot != key;
    *slot = key;
    return is_new;
}

static void miqp__forget_cuts(miqp__lowrank_cuts *cuts)
{
    memset(cuts->hashes, 0, (size_t)cuts->hash_count * sizeof *cuts->hashes);
    cuts->count = 0;
}

/* Returns whether the pool took the cut. One without atoms, or on one two-valued place alone, says
 * nothing new. */
static int miqp__add_cut(miqp__lowrank_cuts *cuts, const miqp__cut *cut)
{
    int is_trivial = cut->size == 1 || (cut->size == 2 && cut->ends && !cut->slack_ends);
    if (is_trivial || cuts->count == cuts->capacity || !miqp__note_cut(cuts, cut))
        return 0;
    cuts->pool[cuts->count++] = *cut;
    return 1;
}

/* [SECTION lowrank proof] -------------------------------------------------------------------------
 *
 * Write each cut and quadratic row as <A_k, Y> >= b_k. For any multipliers mu_k >= 0, and any y
 * with y_i <= 0 unless z_i is two-valued, every feasible z has
 *
 *     f - offset >= dual + z'Sz,   S = C - sum mu_k A_k - Diag(y),   dual = sum mu_k b_k + sum y_i.
 *
 * The iterate suggests mu and y, and S, projected onto the equalities, is then nearly positive
 * semidefinite. Split off z_0, so that z'Sz = S_00 + 2 s'z + z'Tz, and choose shifts d >= 0. If
 * T + Diag(d) has a Cholesky factor L, then completing the square, with z_i^2 <= 1, gives
 *
 *     z'Sz >= S_00 - |inverse(L) s|^2 - sum d_i + |L'(z - centre)|^2.
 *
 * Drop the last term, and take off a margin for every rounding on the way: that is the bound. The
 * last term confines all better points to an ellipsoid, which can tighten the box.
 */

/* S -= weight z_i z_j. S holds each product on either side of its diagonal until it is made
 * symmetric. Returns a size whose 2 u covers the subtraction, and two roundings in the weight. */
static inline miqp_real miqp__subtract_term(miqp__lowrank *e, int i, int j, miqp_real weight)
{
    miqp_real *entry = e->proof.S + i * e->node.N + j;
    *entry -= weight;
    return miqp__abs(*entry) + miqp__abs(weight);
}

/* Writes sum_a g_a z_at[a] into the proof's form, with the terms of each row in place of its z.
 * Returns the number of entries. The form is within twice `error` of the sum: a row brings its own
 * error, and less than that again from the product with g_a. */
static int miqp__expand_form(miqp__lowrank *e, const uint16_t *at, const float *g, int size,
                             miqp_real *error)
{
    int count = 0, N = e->node.N, *index = e->proof.form_index;
    miqp_real *value = e->proof.form_value;
    *error = 0;
    for (int a = 0; a < size; a++) {
        if (at[a] < N) {
            index[count] = at[a];
            value[count++] = (miqp_real)g[a];
        } else if (g[a] != 0) {
            int k = miqp__row_at_place(e, at[a]);
            miqp__term_list row = miqp__terms_of_row(e, k);
            *error += (miqp_real)fabsf(g[a]) * e->rows.error[k];
            for (const miqp__term *term = row.first; term < row.end; term++) {
                index[count] = term->j;
                value[count++] = (miqp_real)g[a] * term->value;
            }
        }
    }
    if (count <= N)
        return count;

    /* Long rows overlap, so add up the entries of each place. Each addition costs u. */
    miqp_real *dense = e->scratch.reals;
    miqp__fill(dense, 0, N);
    for (int a = 0; a < count; a++) {
        dense[index[a]] += value[a];
        *error += MIQP__EPSILON / 2 * miqp__abs(dense[index[a]]);
    }
    for (int i = 0; i < N; i++) {
        index[i] = i;
        value[i] = dense[i];
    }
    return N;
}

/* S -= weight (sum_a g_a z_at[a])^2. */
static void miqp__subtract_square(miqp__lowrank *e, const uint16_t *at, const float *g, int size,
                                  miqp_real weight)
{
    const int *index = e->proof.form_index;
    const miqp_real *value = e->proof.form_value;
    miqp_real error, sizes = 0, reach = 0;
    int count = miqp__expand_form(e, at, g, size, &error);
    for (int a = 0; a < count; a++) {
        miqp_real twice = 2 * weight * value[a];
        sizes += miqp__subtract_term(e, index[a], index[a], twice / 2 * value[a]);
        for (int b = 0; b < a; b++)
            sizes += miqp__subtract_term(e, index[a], index[b], twice * value[b]);
    }

    /* The sum is at most `reach`, and (reach + 2 error)^2 - reach^2 = 4 error (reach + error). */
    for (int a = 0; a < size; a++)
        reach += (miqp_real)fabsf(g[a]);
    e->proof.dual_error += MIQP__EPSILON * sizes + 4 * miqp__abs(weight) * error * (reach + error);
    e->s->result.work += 4 * count * count;
}

/* The error covers the addition, and a product that made the value. */
static void miqp__add_to_dual(miqp__lowrank_proof *proof, miqp_real value)
{
    proof->dual += value;
    proof->dual_error += MIQP__EPSILON * (miqp__abs(proof->dual) + miqp__abs(value));
}

static void miqp__subtract_cuts(miqp__lowrank *e, miqp_real damping)
{
    const float one = 1;
    for (const miqp__cut *cut = e->cuts.pool; cut < e->cuts.pool + e->cuts.count; cut++) {
        miqp_real mu = (miqp_real)cut->m.mu * e->iterate.scale * damping;
        if (!(mu > 0))
            continue;
        miqp__subtract_square(e, cut->at, cut->g, cut->size, mu);

        /* Of each 1 - z^2, the square goes into S and the 1 to the right-hand side. */
        miqp_real side = (miqp_real)cut->least;
        for (int a = 1; cut->slack_ends >> a; a++)
            if (cut->slack_ends >> a & 1) {
                miqp__subtract_square(e, cut->at + a, &one, 1, -mu);
                side -= 1;
            }
        miqp__add_to_dual(&e->proof, mu * side);
    }
}

/* Here a negative mu belongs to the upper side. A row's error counts once for its terms, and once
 * more for the scaling of its sides. */
static void miqp__subtract_quadratic_rows(miqp__lowrank *e)
{
    for (int q = 0; q < e->rows.quadratic_count; q++) {
        const miqp__lowrank_quadratic *quadratic = &e->rows.quadratic[q];
        miqp__term_list row = miqp__terms_of_row(e, quadratic->row);
        miqp_real mu = (miqp_real)quadratic->m.mu * e->iterate.scale, sizes = 0;
        for (const miqp__term *term = row.first; mu != 0 && term < row.end; term++)
            sizes += miqp__subtract_term(e, term->i, term->j, mu * term->value);
        miqp__add_to_dual(&e->proof, mu * (mu > 0 ? quadratic->lower : quadratic->upper));
        e->proof.dual_error +=
            MIQP__EPSILON * sizes + 2 * miqp__abs(mu) * e->rows.error[quadratic->row];
    }
}

/* Builds S, before projection, with dual and dual_error. The cuts' mu and y are multiplied by
 * `damping`, which is positive. */
static void miqp__build_dual_slack(miqp__lowrank *e, miqp_real damping)
{
    miqp__lowrank_proof *proof = &e->proof;
    int N = e->node.N;
    if (!miqp__copy_or_clear(e->s, proof->S, e->node.C, N * N))
        return;
    proof->dual = proof->dual_error = 0;
    miqp__subtract_cuts(e, damping);
    miqp__subtract_quadratic_rows(e);
    for (int i = 0; i < N; i++) {
        miqp_real y =
            damping * (e->node.is_two_valued[i] ? proof->y[i] : miqp__min(proof->y[i], 0));
        proof->dual_error += MIQP__EPSILON * miqp__subtract_term(e, i, i, y);
        miqp__add_to_dual(proof, y);
    }
    proof->dual_error += MIQP__EPSILON / 2 * miqp__average_halves(proof->S, N);
    miqp__charge(e->s, 4LL * N * N);
}

static void miqp__prepare_proof(miqp__lowrank *e, miqp_real damping)
{
    miqp__build_dual_slack(e, damping);
    if (!miqp__stopped(e->s))
        e->proof.dual_error += miqp__project(e);
}

/* After miqp__prepare_proof: the bound that shifts of the given sum prove, or minus infinity. */
static miqp_real miqp__certify(miqp__lowrank *e, miqp_real shift)
{
    miqp__lowrank_proof *proof = &e->proof;
    int order = e->node.N - 1;
    miqp_real *L = proof->L, *centre = proof->centre, corner = proof->S[0];

    /* LL' = T + Diag(d), where d is what has really been added. */
    miqp_real shift_sum = 0, root_sum = 0;
    for (int i = 0; i < order && miqp__charge(e->s, 2LL * order); i++) {
        const miqp_real *row = proof->S + (i + 1) * e->node.N + 1;
        miqp__copy(L + i * order, row, order);
        L[i * order + i] += shift * proof->shift_shares[i + 1];
        shift_sum += L[i * order + i] - row[i];
        root_sum += miqp__sqrt(miqp__abs(L[i * order + i]));
    }
    if (miqp__stopped(e->s) || !miqp__factor(e->s, L, order))
        return -MIQP__INF;

    /* square = |inverse(L) s|^2, and centre = -inverse(LL') s. */
    miqp__copy(centre, proof->S + 1, order);
    miqp__solve_lower(L, order, order, centre);
    miqp_real square = miqp__dot(centre, centre, order);
    miqp__solve_transposed(L, order, order, centre);
    miqp__scale(centre, -1, order);
    root_sum += miqp__sqrt(square);

    /* inverse(L) s is one more row of the Cholesky factor of M = [T + Diag(d), s; s', square]. By
     * [SECTION cholesky], that factor is exact for an M + E with |E_ij| <= gamma sqrt(M_ii M_jj),
     * so |z'Ez| <= gamma root_sum^2. Here gamma = (order + 2) u, below half of `relative`. A
     * further 2 % covers the terms in u^2, which come to 4 order u of it: 0.5 % in float at the
     * largest order. */
    miqp_real relative = miqp__cholesky_error(order + 3);
    miqp_real factor_error = relative * (MIQP__R(0.51) * root_sum * root_sum + shift_sum);

    /* The formula of the bound rounds offset and dual at most four times. It rounds S_00 and the
     * square five times, but S_00 was charged for an averaging that left it exact, and `relative`
     * has 2 u root_sum^2 to spare. */
    miqp_real sizes =
        miqp__abs(e->node.offset) + miqp__abs(proof->dual) + miqp__abs(corner) + square;
    proof->margin = e->node.error + proof->dual_error + 2 * MIQP__EPSILON * sizes + factor_error;
    miqp_real bound =
        e->node.offset + (proof->dual + (corner - square) - shift_sum - proof->margin);
    return miqp__is_finite(bound) ? bound : -MIQP__INF;
}

/* Every shift gives a valid bound or none. The rest of this section looks for a good one: too small
 * a shift leaves no factor, and too large a one is paid for in the bound. */

/* Tries to prove the target, with a shift that the dual can afford. Returns the best bound met. */
static miqp_real miqp__prove_target(miqp__lowrank *e, miqp_real target)
{
    const miqp_real share = MIQP__R(0.9); /* of the dual's surplus; the rest is left for z_0 */
    miqp__prepare_proof(e, 1);
    miqp_real surplus = e->node.offset + e->proof.dual - target;
    miqp_real shift = miqp__max(surplus, MIQP__EPSILON * e->iterate.scale) * share;
    miqp_real bound = miqp__certify(e, shift);
    if (bound > -MIQP__INF && bound < target) /* z_0 has needed more, so leave it more */
        bound = miqp__max(miqp__certify(e, shift / 4), bound);
    return bound;
}

#define MIQP__SHIFT_STEP MIQP__R(2.5) /* the factor between two shifts that are tried */
enum { MIQP__MOST_SHIFT_CUTS = 12, MIQP__MOST_SHIFT_RAISES = 40 };

/* The best bound that some shift gives, with its L left in place. */
static miqp_real miqp__prove_best_bound(miqp__lowrank *e, miqp_real target)
{
    miqp__lowrank_proof *proof = &e->proof;
    miqp__prepare_proof(e, 1);
    proof->shift = miqp__max(proof->shift, 16 * MIQP__EPSILON * e->iterate.scale); /* not lost */
    miqp_real bound = miqp__certify(e, proof->shift);

    /* If the last shift works, lower it while it is over a quarter of what the bound lacks. */
    for (int tries = 0; tries < MIQP__MOST_SHIFT_CUTS && bound > -MIQP__INF; tries++) {
        if (!(bound < target && proof->shift > (target - bound) / 4))
            break;
        miqp_real next = miqp__certify(e, proof->shift / MIQP__SHIFT_STEP);
        if (!(next > bound))
            return miqp__certify(e, proof->shift); /* restores L */
        bound = next;
        proof->shift /= MIQP__SHIFT_STEP;
    }

    /* If not, raise it, ever faster, until there is a factor. */
    for (int tries = 0; tries < MIQP__MOST_SHIFT_RAISES; tries++) {
        if (bound > -MIQP__INF || miqp__stopped(e->s))
            break;
        proof->shift *= MIQP__SHIFT_STEP * (1 + MIQP__R(tries) / 3);
        bound = miqp__certify(e, proof->shift);
    }
    return bound;
}

/* Shifts are paid for at the corners of the box, which is dear if it is wide. A convex objective
 * needs none: with smaller multipliers, its own curvature makes S definite. */
static miqp_real miqp__prove_by_damping(miqp__lowrank *e)
{
    const miqp_real step = MIQP__R(0.75); /* three steps more than halve the multipliers */
    miqp_real damping = 1, bound = -MIQP__INF;
    for (int tries = 0; tries < 3 && bound == -MIQP__INF; tries++) {
        damping *= step;
        miqp__prepare_proof(e, damping);
        bound = miqp__certify(e, 0);
    }
    return bound;
}

/* [SECTION lowrank range reduction] ---------------------------------------------------------------
 *
 * The proof has shown f >= bound + |L'(z - centre)|^2. So a point below the cutoff lies in an
 * ellipsoid, and in the box around that:
 *
 *     (z_i - centre_i)^2 <= (cutoff - bound) inverse(LL')_ii.
 *
 * This is to a semidefinite bound what reduced-cost fixing is to a linear one.
 */

#define MIQP__MOST_SOLVE_ERROR MIQP__R(0.01) /* beyond it, terms in u^2 would matter */

/* Sets inverse_diagonal. Returns a bound on the relative error of a solve with L, or infinity at a
 * limit. A solve is off by order u times the condition of L, which is at most the product of the
 * Frobenius norms of L and its inverse. Eight times that leaves room for the steps around it. */
static miqp_real miqp__invert_diagonal(miqp__lowrank *e)
{
    int order = e->node.N - 1;
    const miqp_real *L = e->proof.L;
    miqp_real *column = e->scratch.reals, trace = 0, inverse_trace = 0;
    for (int a = 0; a < order; a++) {
        if (!miqp__charge(e->s, (long long)(order - a) * ((order - a) / 2 + 32)))
            return MIQP__INF;
        trace += miqp__dot(L + a * order, L + a * order, a + 1);

        /* Column a of inverse(L), from its diagonal down. */
        miqp__fill(column, 0, order - a);
        column[0] = 1;
        miqp__solve_lower(L + a * order + a, order - a, order, column);
        e->proof.inverse_diagonal[a] = miqp__dot(column, column, order - a);
        inverse_trace += e->proof.inverse_diagonal[a];
    }
    return 4 * miqp__cholesky_error(order) * miqp__sqrt(trace * inverse_trace);
}

/* Tightens the box, given what the last miqp__certify has returned. Returns that bound again. */
static miqp_real miqp__reduce_ranges(miqp__lowrank *e, miqp_real bound)
{
    const miqp_real *centre = e->proof.centre, cutoff = e->s->cutoff;
    int order = e->node.N - 1;
    if (!(bound < cutoff && cutoff - bound < MIQP__INF) || e->s->options->relaxation)
        return bound;
    miqp_real solve_error = miqp__invert_diagonal(e);
    if (!(solve_error < MIQP__MOST_SOLVE_ERROR))
        return bound;

    miqp_real length = miqp__sqrt(miqp__dot(centre, centre, order));
    for (int a = 0; a < order; a++) {
        int i = e->node.item[a + 1], is_two_valued = e->node.is_two_valued[a + 1];
        miqp_real mid = e->node.mid[i], radius = e->node.radius[i];

        /* The half-width in z, with the errors of itself and of the centre. The 1 and the last term
         * are for the way back to x, which costs the centring error and as much again. */
        miqp_real reach = miqp__sqrt((cutoff - bound) * e->proof.inverse_diagonal[a]);
        reach += solve_error * (1 + reach + length) + 4 * MIQP__EPSILON * miqp__abs(mid) / radius;

        /* Move each new end on to a value that the variable may take. */
        miqp_real lower = e->driver.lower[i], least = mid + radius * (centre[a] - reach);
        miqp_real upper = e->driver.upper[i], most = mid + radius * (centre[a] + reach);
        if (least > lower)
            least = is_two_valued ? miqp__max(least, upper) : miqp__value_above(e->model, i, least);
        if (most < upper)
            most = is_two_valued ? miqp__min(most, lower) : miqp__value_below(e->model, i, most);
        miqp__tighten(&e->driver, MIQP__BY_CUTOFF, i, least, most);
    }
    return bound;
}

/* The mean share of their ranges that the variables have lost since the node was entered, where the
 * two-valued count as 0. It is infinite if the box is now empty. */
static miqp_real miqp__share_reduced(const miqp__lowrank *e)
{
    miqp_real sum = 0;
    for (int a = 1; a < e->node.N; a++) {
        int i = e->node.item[a];
        miqp_real lower = e->driver.lower[i], upper = e->driver.upper[i];
        if (lower > upper)
            return MIQP__INF;
        if (!e->node.is_two_valued[a])
            sum += 1 - (upper - lower) / (2 * e->node.radius[i]);
    }
    return sum / MIQP__R(e->node.N);
}

/* [SECTION lowrank kernels] -----------------------------------------------------------------------
 *
 * From here to the bounding section, nothing is proven. The iterate is in float, whatever miqp_real
 * is: it only estimates, and a register holds twice as many floats as doubles. Its matrices have
 * `rank` columns, a multiple of 16, and so a row is a whole number of packs.
 */

/* A plain x86-64 build knows only SSE2, so there each kernel is compiled twice, and the processor
 * decides. MIQP__KERNEL defines the function `name` from the inline function `body`; the copy for
 * processors without AVX2 comes from `fallback`, which may be the same. */
#if MIQP__PACK_BYTES == 16 && defined __x86_64__ && !defined _WIN32 && !defined MIQP_NO_DISPATCH
#define MIQP__FLOAT_BYTES 32
#define MIQP__KERNEL(type, maybe_return, name, body, fallback, parameters, arguments)              \
    __attribute__((target("avx2,fma"))) static type name##_avx2 parameters                         \
    {                                                                                              \
        maybe_return body arguments;                                                               \
    }                                                                                              \
    __attribute__((noinline)) static type name##_sse2 parameters                                   \
    {                                                                                              \
        maybe_return fallback arguments;                                                           \
    }                                                                                              \
    static type name parameters                                                                    \
    {                                                                                              \
        int is_wide = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");             \
        maybe_return(is_wide ? name##_avx2 : name##_sse2) arguments; /* NOLINT: a list */          \
    }
#else
#define MIQP__FLOAT_BYTES MIQP__PACK_BYTES
#define MIQP__KERNEL(type, maybe_return, name, body, fallback, parameters, arguments)              \
    static type name parameters                                                                    \
    {                                                                                              \
        maybe_return body arguments;                                                               \
    }
#endif

#if MIQP__FLOAT_BYTES
#define MIQP__FLOAT_PACKED __attribute__((vector_size(MIQP__FLOAT_BYTES), aligned(4), may_alias))
#else
#define MIQP__FLOAT_PACKED
#endif

typedef float miqp__floats MIQP__FLOAT_PACKED; /* a pack of MIQP__WIDTH floats */
enum { MIQP__WIDTH = sizeof(miqp__floats) / sizeof(float), MIQP__MOST_RANK = 64 };
enum { MIQP__MOST_PACKS = MIQP__MOST_RANK / MIQP__WIDTH };

#define MIQP__PACKS(row) ((miqp__floats *)(row))
#define MIQP__CONST_PACKS(row) ((const miqp__floats *)(row))

/* MIQP__LESSER is the minimum of two packs, lane by lane. */
#if MIQP__PACK_BYTES
typedef int32_t miqp__mask MIQP__FLOAT_PACKED;
#define MIQP__HOT static inline __attribute__((always_inline))
#define MIQP__UNROLL _Pragma("GCC unroll 8")
#define MIQP__LESSER(a, b)                                                                         \
    ((miqp__floats)((((a) < (b)) & (miqp__mask)(a)) | (~((a) < (b)) & (miqp__mask)(b))))
#else
#define MIQP__HOT static inline
#define MIQP__UNROLL
#define MIQP__LESSER(a, b) ((a) < (b) ? (a) : (b))
#endif

static inline float miqp__fmin(float a, float b)
{
    return a < b ? a : b;
}

static inline float miqp__fmax(float a, float b)
{
    return a > b ? a : b;
}

MIQP__HOT float miqp__lane_sum(const miqp__floats *pack)
{
#if MIQP__PACK_BYTES
    typedef float quad __attribute__((vector_size(16), aligned(4), may_alias));
    quad sum = *(const quad *)pack;
    MIQP__UNROLL
    for (int k = 1; k < MIQP__WIDTH / 4; k++)
        sum += ((const quad *)pack)[k];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
#else
    return *pack;
#endif
}

/* The kernels go through a row 16 floats at a time, which is one or more packs. */
enum { MIQP__PANEL = 16, MIQP__PANEL_PACKS = MIQP__PANEL / MIQP__WIDTH };

/* In these three, count is a multiple of 16. */
MIQP__HOT float miqp__fdot_body(const float *a, const float *b, int count)
{
    const miqp__floats *x = MIQP__CONST_PACKS(a), *y = MIQP__CONST_PACKS(b);
    const miqp__floats *last = MIQP__CONST_PACKS(a + count);
    miqp__floats even = {0}, odd = {0}; /* two sums hide the latency of an addition */
    for (; last - x >= 2; x += 2, y += 2) {
        even += x[0] * y[0];
        odd += x[1] * y[1];
    }
    if (MIQP__PANEL_PACKS % 2 && x < last)
        even += *x * *y;
    even += odd;
    return miqp__lane_sum(&even);
}

/* to = y + a x */
MIQP__HOT void miqp__fadd_body(float *to, const float *y, float a, const float *x, int count)
{
    for (ptrdiff_t at = 0; at < count; at += MIQP__PANEL) {
        MIQP__UNROLL
        for (int p = 0; p < MIQP__PANEL_PACKS; p++)
            MIQP__PACKS(to + at)
            [p] = MIQP__CONST_PACKS(y + at)[p] + a * MIQP__CONST_PACKS(x + at)[p];
    }
}

/* to = a x */
MIQP__HOT void miqp__fscale_body(float *to, float a, const float *x, int count)
{
    for (ptrdiff_t at = 0; at < count; at += MIQP__PANEL) {
        MIQP__UNROLL
        for (int p = 0; p < MIQP__PANEL_PACKS; p++)
            MIQP__PACKS(to + at)[p] = a * MIQP__CONST_PACKS(x + at)[p];
    }
}

MIQP__KERNEL(float, return, miqp__fdot, miqp__fdot_body, miqp__fdot_body,
             (const float *a, const float *b, int count), (a, b, count))
MIQP__KERNEL(void, , miqp__fadd, miqp__fadd_body, miqp__fadd_body,
             (float *to, const float *y, float a, const float *x, int count), (to, y, a, x, count))
MIQP__KERNEL(void, , miqp__fscale, miqp__fscale_body, miqp__fscale_body,
             (float *to, float a, const float *x, int count), (to, a, x, count))

static inline void miqp__fclear(float *x, int count)
{
    memset(x, 0, (size_t)count * sizeof *x);
}

/* Products work on panels of 16 columns and a block of rows, so that each load serves several sums.
 * Twelve sums and their operands fill 16 registers. */
enum { MIQP__BLOCK = MIQP__WIDTH == 1 ? 1 : MIQP__WIDTH == 16 ? 8 : 12 / MIQP__PANEL_PACKS };

/* out = A B for a rows-by-inner A and one panel B. The rows of out lie a stride apart. */
MIQP__HOT void miqp__panel_product_body(float *out, int out_stride, const float *A, int rows,
                                        int inner, const float *B)
{
    for (int i = 0; i < rows; i += MIQP__BLOCK) {
        /* Clear a block of sums. */
        miqp__floats sum[MIQP__BLOCK][MIQP__PANEL_PACKS], zero = {0};
        const float *row[MIQP__BLOCK];
        MIQP__UNROLL
        for (int k = 0; k < MIQP__BLOCK; k++) {
            row[k] = A + miqp__imin(i + k, rows - 1) * inner; /* the last block repeats a row */
            MIQP__UNROLL
            for (int p = 0; p < MIQP__PANEL_PACKS; p++)
                sum[k][p] = zero;
        }

        /* Add a column of A times a row of B, each in turn. */
        for (int j = 0; j < inner; j++) {
            MIQP__UNROLL
            for (int k = 0; k < MIQP__BLOCK; k++) {
                MIQP__UNROLL
                for (int p = 0; p < MIQP__PANEL_PACKS; p++)
                    sum[k][p] += row[k][j] * MIQP__CONST_PACKS(B + j * MIQP__PANEL)[p];
            }
        }

        /* Store the block. */
        MIQP__UNROLL
        for (int k = 0; k < MIQP__BLOCK; k++) {
            MIQP__UNROLL
            for (int p = 0; p < MIQP__PANEL_PACKS; p++)
                MIQP__PACKS(out + miqp__imin(i + k, rows - 1) * out_stride)[p] = sum[k][p];
        }
    }
}

MIQP__KERNEL(void, , miqp__panel_product, miqp__panel_product_body, miqp__panel_product_body,
             (float *out, int out_stride, const float *A, int rows, int inner, const float *B),
             (out, out_stride, A, rows, inner, B))

/* out = A V for a square A. Rows of V would crowd a few cache sets, so each panel is copied. */
static void miqp__product(float *out, const float *A, const float *V, int rows, int rank,
                          float *panel)
{
    for (int first = 0; first < rank; first += MIQP__PANEL) {
        for (int i = 0; i < rows; i++)
            memcpy(panel + i * MIQP__PANEL, V + i * rank + first, MIQP__PANEL * sizeof *V);
        miqp__panel_product(out + first, rank, A, rows, rows, panel);
    }
}

static inline int miqp__padded(int count)
{
    return (count + MIQP__PANEL - 1) / MIQP__PANEL * MIQP__PANEL;
}

/* out = W W', with rows miqp__padded(rows) apart and zeros in the padding. */
static void miqp__gram(float *out, const float *W, int rows, int rank, float *panel)
{
    for (int first = 0; first < rows; first += MIQP__PANEL) {
        for (int j = 0; j < MIQP__PANEL; j++)
            for (int k = 0; k < rank; k++)
                panel[k * MIQP__PANEL + j] = first + j < rows ? W[(first + j) * rank + k] : 0;
        miqp__panel_product(out + first, miqp__padded(rows), W, rows, rank, panel);
    }
}

/* [SECTION lowrank lagrangian] --------------------------------------------------------------------
 *
 * The cuts h_k(V) >= 0 enter an augmented Lagrangian (Burer and Monteiro, "A nonlinear programming
 * algorithm for solving semidefinite programs via low-rank factorization"):
 *
 *     <C, VV'> + sum (mu_k^2 - lambda_k^2) / (2 rho_k),    mu_k = max(0, lambda_k - rho_k h_k(V)),
 *
 * and so do the quadratic rows. The constraints on Y_ii are kept exactly, as each row of U stays on
 * the unit sphere. L-BFGS steps along the spheres lower the function. Half its gradient is
 * (S + Diag(y)) V, whose part normal to sphere i is y_i. Gradients here are all halved.
 *
 * The place of a linear inequality has a row of V that is not free but derived: it is the same
 * combination of the other rows as its z is of theirs.
 */

static inline float *miqp__vector_at(const miqp__lowrank_iterate *it, int place)
{
    return it->V + place * it->rank;
}

/* Y_0i, the mean of the z that has this row of V. */
static float miqp__mean_of(const miqp__lowrank_iterate *it, const float *v)
{
    return miqp__fdot(v, it->V, it->rank);
}

/* v = the row of V that linear row k derives. */
static void miqp__derive(const miqp__lowrank *e, int k, float *v)
{
    const miqp__lowrank_iterate *it = &e->iterate;
    miqp__term_list row = miqp__terms_of_row(e, k);
    miqp__fclear(v, it->rank);
    for (const miqp__term *term = row.first; term < row.end; term++)
        miqp__fadd(v, v, (float)term->value, miqp__vector_at(it, term->j), it->rank);
}

/* The place of an item. An inequality is given one if need be; -1 if it cannot have one. */
static int miqp__ensure_place(miqp__lowrank *e, int item)
{
    miqp__lowrank_node *node = &e->node;
    int k = item - e->model->n;
    if (node->place[item] < 0 && node->places < node->most_places && miqp__is_inequality(e, k)) {
        node->item[node->places] = item;
        node->is_two_valued[node->places] = 0;
        miqp__derive(e, k, miqp__vector_at(&e->iterate, node->places));
        node->place[item] = node->places++;
    }
    return node->place[item];
}

/* Moves the rows of U back onto their spheres, and sets V and the diagonal's slacks from them. */
static void miqp__retract(miqp__lowrank *e, float *U)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N, rank = it->rank;
    float *inverse_length = e->scratch.floats;
    for (int i = 0; i < N; i++) /* in a pass of their own, the square roots overlap */
        inverse_length[i] = 1 / sqrtf(miqp__fdot(U + i * rank, U + i * rank, rank));
    for (int i = 0; i < N; i++)
        miqp__fscale(U + i * rank, inverse_length[i], U + i * rank, rank);

    /* The free rows, without their last column. */
    memcpy(it->V, U, (size_t)(N * rank) * sizeof *U);
    for (int i = 0; i < N; i++) {
        float *s_i = it->V + (i + 1) * rank - 1;
        it->diagonal_slack[i] = *s_i * *s_i;
        *s_i = 0;
    }

    /* The derived rows. */
    for (int i = N; i < e->node.places; i++) {
        float *v = miqp__vector_at(it, i);
        miqp__derive(e, miqp__row_at_place(e, i), v);
        it->diagonal_slack[i] = 1 - miqp__fdot(v, v, rank);
    }
}

/* Twice a constraint's part of the augmented Lagrangian. */
static inline float miqp__twice_penalty_term(const miqp__multiplier *m)
{
    return (m->mu - m->lambda) * (m->mu + m->lambda) / m->penalty;
}

/* Sets the quadratic rows' mu, and lagrangian_cost. Returns their part of the value, plus the
 * sum mu_k <A_k, Y> that <lagrangian_cost, Y> lacks. */
static float miqp__evaluate_quadratic_rows(miqp__lowrank *e)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N, stride = miqp__padded(N);
    float value = 0, *Y = e->scratch.gram;
    miqp__gram(Y, it->V, N, it->rank, e->scratch.panel);
    memcpy(it->lagrangian_cost, it->cost, (size_t)(N * N) * sizeof *it->cost);
    for (int q = 0; q < e->rows.quadratic_count; q++) {
        miqp__lowrank_quadratic *quadratic = &e->rows.quadratic[q];
        miqp__multiplier *m = &quadratic->m;
        miqp__term_list row = miqp__terms_of_row(e, quadratic->row);

        /* With two sides, mu is rho times the way from <A_k, Y> - lambda / rho into the range. */
        miqp_real activity = 0;
        for (const miqp__term *term = row.first; term < row.end; term++)
            activity += term->value * (miqp_real)Y[term->i * stride + term->j];
        miqp_real shifted = activity - (miqp_real)(m->lambda / m->penalty);
        float mu = m->mu =
            m->penalty *
            (float)(miqp__clamp(shifted, quadratic->lower, quadratic->upper) - shifted);
        value += mu * (float)activity + miqp__twice_penalty_term(m) / 2;

        for (const miqp__term *term = row.first; mu != 0 && term < row.end; term++) {
            float half = mu / 2 * (float)term->value;
            it->lagrangian_cost[term->i * N + term->j] -= half;
            it->lagrangian_cost[term->j * N + term->i] -= half;
        }
        e->s->result.work += 16 * (row.end - row.first);
    }
    return value;
}

/* Sets the mu of a cut, and force = -mu sum_a g_a v_at[a]. Returns twice its part of the value. */
MIQP__HOT float miqp__evaluate_cut(const miqp__lowrank_iterate *it, miqp__cut *cut,
                                   miqp__floats *force, int packs)
{
    const miqp__floats *V = MIQP__CONST_PACKS(it->V);
    miqp__floats sum[MIQP__MOST_PACKS], even = {0}, odd = {0};
    float h = -cut->least;

    /* The sum of the atoms' rows, and their slacks. */
    MIQP__UNROLL
    for (int p = 0; p < packs; p++)
        sum[p] = cut->g[0] * V[p];
    for (int a = 1, bits = cut->slack_ends >> 1; a < cut->size; a++, bits >>= 1) {
        const miqp__floats *v = V + cut->at[a] * packs;
        MIQP__UNROLL
        for (int p = 0; p < packs; p++)
            sum[p] += cut->g[a] * v[p];
        h += it->diagonal_slack[cut->at[a] & -(bits & 1)]; /* or else place 0's, which is 0 */
    }

    /* Its square. */
    MIQP__UNROLL
    for (int p = 0; p + 1 < packs; p += 2) {
        even += sum[p] * sum[p];
        odd += sum[p + 1] * sum[p + 1];
    }
    if (packs % 2)
        even += sum[packs - 1] * sum[packs - 1];
    even += odd;
    h += miqp__lane_sum(&even);

    float unclipped = cut->m.lambda - cut->m.penalty * h;
    float mu = cut->m.mu = (unclipped + fabsf(unclipped)) / 2; /* max(0, .), without a branch */
    float term = miqp__twice_penalty_term(&cut->m);
    MIQP__UNROLL
    for (int p = 0; p < packs; p++)
        force[p] = -mu * sum[p];
    return term;
}

/* Each atom's row of the gradient gets g_a times the force, and each slack's weight gets mu. */
MIQP__HOT void miqp__apply_cut(miqp__lowrank_iterate *it, const miqp__cut *cut,
                               const miqp__floats *force, float *gradient, int packs)
{
    miqp__floats copy[MIQP__MOST_PACKS]; /* which can stay in registers */
    MIQP__UNROLL
    for (int p = 0; p < packs; p++)
        copy[p] = force[p];
    for (int a = 0, size = cut->size; a < size; a++) {
        miqp__floats *row = MIQP__PACKS(gradient) + cut->at[a] * packs;
        float g = cut->g[a];
        MIQP__UNROLL
        for (int p = 0; p < packs; p++)
            row[p] += g * copy[p];
    }
    for (int a = 1; cut->slack_ends && a < cut->size; a++)
        it->slack_weight[cut->at[a]] += (float)(cut->slack_ends >> a & 1) * cut->m.mu;
}

/* Adds the cuts' part to the gradient and the slack weights, and returns their part of the value.
 * They go in batches, whose active cuts are applied afterwards, so no branch waits for a mu. */
MIQP__HOT float miqp__evaluate_batches(miqp__lowrank *e, float *gradient, int rank)
{
    miqp__floats *forces = MIQP__PACKS(e->scratch.panel);
    miqp__cut *cuts = e->cuts.pool;
    int packs = rank / MIQP__WIDTH;
    float value = 0;
    for (int first = 0; first < e->cuts.count; first += MIQP__PANEL) {
        int active[MIQP__PANEL] = {0};
        int count = 0, end = miqp__imin(first + MIQP__PANEL, e->cuts.count);
        for (int k = first; k < end; k++) {
            value += miqp__evaluate_cut(&e->iterate, &cuts[k], forces + count * packs, packs);
            active[count] = k;
            count += cuts[k].m.mu > 0;
        }
        for (int k = 0; k < count; k++)
            miqp__apply_cut(&e->iterate, &cuts[active[k]], forces + k * packs, gradient, packs);
    }
    return value / 2;
}

/* The engine's hottest loop has a copy for each rank, in which a cut's sum stays in registers. */
MIQP__HOT float miqp__evaluate_cuts_by_rank(miqp__lowrank *e, float *gradient)
{
    int rank = e->iterate.rank;
    return rank == 16   ? miqp__evaluate_batches(e, gradient, 16)
           : rank == 32 ? miqp__evaluate_batches(e, gradient, 32)
           : rank == 48 ? miqp__evaluate_batches(e, gradient, 48)
                        : miqp__evaluate_batches(e, gradient, MIQP__MOST_RANK);
}

/* The fallback has too few registers for that, so one copy serves it. */
MIQP__HOT float miqp__evaluate_cuts_any_rank(miqp__lowrank *e, float *gradient)
{
    return miqp__evaluate_batches(e, gradient, e->iterate.rank);
}

MIQP__KERNEL(float, return, miqp__evaluate_cuts, miqp__evaluate_cuts_by_rank,
             miqp__evaluate_cuts_any_rank, (miqp__lowrank * e, float *gradient), (e, gradient))

/* Retracts U, and returns the augmented Lagrangian there, with its gradient along the spheres. */
static miqp_real miqp__evaluate(miqp__lowrank *e, float *U, float *gradient)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N, places = e->node.places, rank = it->rank;
    miqp__retract(e, U);

    /* The objective and the quadratic rows, by one dense product. */
    miqp_real value = e->rows.quadratic_count ? (miqp_real)miqp__evaluate_quadratic_rows(e) : 0;
    const float *cost = e->rows.quadratic_count ? it->lagrangian_cost : it->cost;
    miqp__product(gradient, cost, it->V, N, rank, e->scratch.panel);
    value += (miqp_real)miqp__fdot(gradient, it->V, N * rank);

    /* The cuts: first their squares, and then their slacks 1 - |v_i|^2. */
    miqp__fclear(gradient + N * rank, (places - N) * rank);
    miqp__fclear(it->slack_weight, places);
    value += (miqp_real)miqp__evaluate_cuts(e, gradient);
    for (int i = places - 1; i >= 0; i--) {
        float *row = gradient + i * rank;
        if (it->slack_weight[i] > 0)
            miqp__fadd(row, row, it->slack_weight[i], it->V + i * rank, rank);
        if (i < N)
            continue;

        /* The chain rule hands a derived row's gradient on to the free rows. */
        miqp__term_list terms = miqp__terms_of_row(e, miqp__row_at_place(e, i));
        for (const miqp__term *term = terms.first; term < terms.end; term++) {
            float *to = gradient + term->j * rank;
            miqp__fadd(to, to, (float)term->value, row, rank);
        }
    }

    /* Take out the part that is normal to each sphere. */
    for (int i = 0; i < N; i++)
        it->sphere_multiplier[i] = miqp__fdot(gradient + i * rank, U + i * rank, rank);
    for (int i = 0; i < N; i++)
        miqp__fadd(gradient + i * rank, gradient + i * rank, -it->sphere_multiplier[i],
                   U + i * rank, rank);
    miqp__charge(e->s, (long long)rank * (N * N + 16 * (places + e->cuts.count)) / 2);
    return value;
}

/* direction = H gradient, by the two loops of L-BFGS around a diagonal preconditioner. */
static void miqp__lbfgs_direction(miqp__lowrank_iterate *it, int N)
{
    int rank = it->rank, count = N * rank;
    int end = it->pair_count, first = miqp__imax(end - MIQP__LBFGS_PAIRS, 0);
    float alpha[MIQP__LBFGS_PAIRS], *d = it->direction;
    const float *from = it->gradient; /* the first operation copies it into d */
    for (int pair = end - 1; pair >= first; pair--, from = d) {
        int k = pair % MIQP__LBFGS_PAIRS;
        alpha[k] = miqp__fdot(it->steps + k * count, from, count) / it->products[k];
        miqp__fadd(d, from, -alpha[k], it->changes + k * count, count);
    }
    for (int i = 0; i < N; i++)
        miqp__fscale(d + i * rank, it->step_length * (1 / it->curvature[i]), from + i * rank, rank);
    for (int pair = first; pair < end; pair++) {
        int k = pair % MIQP__LBFGS_PAIRS;
        float beta = miqp__fdot(it->changes + k * count, d, count) / it->products[k];
        miqp__fadd(d, d, alpha[k] - beta, it->steps + k * count, count);
    }
}

static inline void miqp__swap_floats(float **a, float **b)
{
    float *was_a = *a;
    *a = *b;
    *b = was_a;
}

#define MIQP__BACKTRACK 0.3f     /* shortens a step that went uphill */
#define MIQP__LONGEST_STEP 10.0f /* over the curvature; flat regions suggest wild ones */
enum { MIQP__MOST_BACKTRACKS = 8 };

/* Moves to the trial point, and remembers the step and the change of the gradient. */
static void miqp__lbfgs_update(miqp__lowrank_iterate *it, int N)
{
    int rank = it->rank, count = N * rank, k = it->pair_count % MIQP__LBFGS_PAIRS;
    float *step = it->steps + k * count, *change = it->changes + k * count, squares = 0;
    miqp__fadd(step, it->trial, -1, it->U, count);
    miqp__fadd(change, it->trial_gradient, -1, it->gradient, count);
    miqp__swap_floats(&it->U, &it->trial);
    miqp__swap_floats(&it->gradient, &it->trial_gradient);

    /* Restart where the function was not convex along the step. */
    it->products[k] = miqp__fdot(step, change, count);
    if (!(it->products[k] > FLT_EPSILON * FLT_EPSILON)) {
        it->pair_count = 0;
        return;
    }

    /* Scale the preconditioner H_0 by s'y / y'H_0 y. */
    for (int i = 0; i < N; i++)
        squares += 1 / it->curvature[i] * miqp__fdot(change + i * rank, change + i * rank, rank);
    it->step_length = miqp__fmin(it->products[k] / squares, MIQP__LONGEST_STEP);
    it->pair_count++;
}

/* Lowers the augmented Lagrangian, and leaves V, the mu's and y at the new point. */
static miqp_real miqp__minimise(miqp__lowrank *e, int steps)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N;
    miqp_real value = miqp__evaluate(e, it->U, it->gradient);
    for (int step = 0; step < steps && !miqp__stopped(e->s); step++) {
        miqp__lbfgs_direction(it, N);

        /* Backtrack until the value has not risen by more than floats can resolve. */
        miqp_real acceptable = value + (miqp_real)FLT_EPSILON * (MIQP__R(N) + miqp__abs(value));
        float length = 1;
        for (int tries = 0; tries < MIQP__MOST_BACKTRACKS; tries++, length *= MIQP__BACKTRACK) {
            miqp__fadd(it->trial, it->U, -length, it->direction, N * it->rank);
            value = miqp__evaluate(e, it->trial, it->trial_gradient);
            if (value <= acceptable)
                break;
        }
        miqp__lbfgs_update(it, N);
    }

    for (int i = 0; i < N; i++)
        e->proof.y[i] =
            (miqp_real)(it->sphere_multiplier[i] + it->constant_diagonal[i]) * it->scale;
    return value;
}

/* [SECTION lowrank scaling] -----------------------------------------------------------------------
 *
 * First-order steps converge only as well as the problem is scaled. Along row i of V, the objective
 * has a curvature of about the norm of row i of C. A constraint's penalty rho is set so that it
 * adds a fixed multiple of that, and the sum is the diagonal preconditioner of L-BFGS.
 *
 * Directions in which Y has little mass converge last, and S is still indefinite there long after
 * the value has converged. So the function also has the barrier -tau log det(Y + epsilon I),
 * linearised in each outer iteration. At its minimum S = tau inverse(Y + epsilon I), which is most
 * positive just where the errors are, for a duality gap of only tau times the rank of Y. The proof
 * knows nothing of it.
 */

/* These are tuned; none matters within a factor of about 1.5. */
#define MIQP__RHO 0.9f           /* a cut's penalty, against the curvature of its rows */
#define MIQP__RHO_SIZE 0.17f     /* what each further atom takes off it: long cuts overlap more */
#define MIQP__RHO_EQUALITY 3.0f  /* rows are few and must hold, so they get more */
#define MIQP__RHO_QUADRATIC 8.0f /* likewise */
#define MIQP__LEAST_CURVATURE 0.03f /* of a variable that hardly occurs in the objective */
#define MIQP__SPHERE_CURVATURE 0.5f /* what a sphere adds, for each unit of its multiplier y_i */
#define MIQP__CUT_CURVATURE 0.2f    /* a constraint curves only one direction among the columns */
#define MIQP__BARRIER_EPSILON 3.0f  /* epsilon over sqrt(tau); below 1 the barrier oscillates */

#define MIQP__LEAST_BARRIER_EPSILON 1e-4f /* floats must resolve it beside a Y_ii of 1 */

/* Sets the scale and the objective's curvatures. The scale is the typical norm of a row of P'CP,
 * less the diagonal entries that are constants. */
static int miqp__choose_scale(miqp__lowrank *e)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N;
    miqp_real *S = e->proof.S, squares = 0;

    /* P'CP is the S of zero multipliers. Divide it so that its squares cannot overflow. */
    if (!miqp__copy_or_clear(e->s, S, e->node.C, N * N))
        return 0;
    miqp__project(e);
    for (int i = 0; i < N; i++)
        if (e->node.is_two_valued[i])
            S[i * N + i] = 0;
    miqp_real largest = miqp__largest(S, N * N);
    if (largest > 0) {
        miqp__scale(S, 1 / largest, N * N);
        squares = miqp__dot(S, S, N * N);
    }

    /* A scale near the rounding error, or below the gap, would only magnify what cannot matter. */
    miqp_real least = miqp__max(4 * e->node.error, e->s->options->gap * e->s->gap_floor);
    it->scale = miqp__max(largest * miqp__sqrt(squares / MIQP__R(N)), least);

    /* Cuts will even the curvatures out somewhat, so take them to the power 3/4. */
    for (int i = 0; i < N; i++) {
        miqp_real norm = largest * miqp__sqrt(miqp__dot(S + i * N, S + i * N, N)) / it->scale;
        float curvature = (float)norm + MIQP__LEAST_CURVATURE;
        it->objective_curvature[i] = curvature / sqrtf(sqrtf(curvature));
    }
    return miqp__charge(e->s, N * N);
}

/* One penalty serves all equalities. */
static inline float miqp__equality_penalty(const miqp__lowrank_iterate *it)
{
    return MIQP__RHO_EQUALITY * (1 + it->equality_extra_penalty);
}

/* cost = C + (P'SP - S) + rho sum b b'. */
static void miqp__set_cost(miqp__lowrank *e)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N;
    const miqp_real *sum = e->node.C;

    /* P'SP - S = sum (b w' + w b'), so the penalty only adds rho b / 2 to each w. */
    if (e->rows.equality_count) {
        miqp__build_dual_slack(e, 1);
        miqp__project(e);
        miqp__axpy(e->proof.W, (miqp_real)miqp__equality_penalty(it) * it->scale / 2, e->rows.basis,
                   e->rows.equality_count * N);
        miqp__copy(e->proof.S, e->node.C, N * N);
        miqp__add_equality_terms(e);
        sum = e->proof.S;
    }

    /* Where Y_ii = 1 the diagonal is a constant. Take it off, so that floats resolve the rest. */
    miqp_real factor = 1 / it->scale;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++)
            it->cost[i * N + j] = (float)(sum[i * N + j] * factor);
        it->constant_diagonal[i] = e->node.is_two_valued[i] ? it->cost[i * N + i] : 0;
        it->cost[i * N + i] -= it->constant_diagonal[i];
    }
}

/* The barrier weighs row i of V by this, or it would overpower variables that hardly occur in f. */
static inline float miqp__barrier_weight(const miqp__lowrank_iterate *it, int i)
{
    return miqp__fmin(it->objective_curvature[i], 1);
}

/* cost -= tau inverse(Y + epsilon I), the barrier's gradient. That inverse is (I - WW') / epsilon,
 * where W is the top of the orthonormalised columns of V stacked on sqrt(epsilon) I. The trace of
 * WW' counts the eigenvalues of Y that are well above epsilon, and becomes used_rank. */
static void miqp__add_barrier(miqp__lowrank *e, float tau)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N, rank = it->rank, stride = miqp__padded(N + rank);
    float epsilon = MIQP__BARRIER_EPSILON * sqrtf(tau) + MIQP__LEAST_BARRIER_EPSILON;
    float *W = e->scratch.factor, *along = e->scratch.floats, used_rank = 0;
    for (int k = 0; k < rank; k++) {
        /* Stack column k. */
        float *column = it->barrier_basis + k * stride;
        for (int i = 0; i < N; i++)
            column[i] = miqp__barrier_weight(it, i) * it->V[i * rank + k];
        miqp__fclear(column + N, stride - N);
        column[N + k] = sqrtf(epsilon);

        /* Gram-Schmidt. */
        for (int l = 0; l < k; l++)
            along[l] = miqp__fdot(column, it->barrier_basis + l * stride, stride);
        for (int l = 0; l < k; l++)
            miqp__fadd(column, column, -along[l], it->barrier_basis + l * stride, stride);
        miqp__fscale(column, 1 / sqrtf(miqp__fdot(column, column, stride)), column, stride);
        for (int i = 0; i < N; i++) {
            W[i * rank + k] = miqp__barrier_weight(it, i) * column[i];
            used_rank += column[i] * column[i];
        }
    }
    it->used_rank = used_rank;

    /* cost += tau (WW' - I) / epsilon, with the weights on both sides. */
    miqp__gram(e->scratch.gram, W, N, rank, e->scratch.panel);
    for (int i = 0; i < N; i++) {
        const float *products = e->scratch.gram + i * miqp__padded(N);
        float weight = miqp__barrier_weight(it, i);
        for (int j = 0; j < N; j++)
            it->cost[i * N + j] += tau / epsilon * products[j];
        it->cost[i * N + i] -= tau / epsilon * weight * weight;
    }
    miqp__charge(e->s, 2LL * rank * rank * (stride + 64) + (long long)N * N * rank);
}

/* How far each row of V would move under a unit force, if there were no penalties. */
static void miqp__set_inverse_curvatures(miqp__lowrank *e)
{
    miqp__lowrank_iterate *it = &e->iterate;
    float *inverse = it->inverse_curvature;
    for (int i = 0; i < e->node.N; i++) {
        float multiplier = fabsf((float)(e->proof.y[i] / it->scale) - it->constant_diagonal[i]);
        inverse[i] =
            1 / miqp__fmax(MIQP__SPHERE_CURVATURE * multiplier, it->objective_curvature[i]);
    }
    for (int i = e->node.N; i < e->node.places; i++) {
        miqp__term_list row = miqp__terms_of_row(e, miqp__row_at_place(e, i));
        inverse[i] = 0;
        for (const miqp__term *term = row.first + 1; term < row.end; term++)
            inverse[i] += (float)(term->value * term->value) * inverse[term->j];
    }
}

/* These two set a constraint's penalty, against how far a unit multiplier would move its value. If
 * it is active, they add the curvature that it brings. */
static void miqp__scale_cut(miqp__lowrank_iterate *it, miqp__cut *cut)
{
    const int triangle_size = 4; /* MIQP__RHO is for three atoms and the constant */
    const float *inverse = it->inverse_curvature;
    miqp__multiplier *m = &cut->m;
    float response = miqp__fmin(cut->g[0] * cut->g[0], 1) * miqp__fmin(inverse[0], 1);
    for (int a = 1; a < cut->size; a++)
        response += miqp__fmax(cut->g[a] * cut->g[a], 1) * inverse[cut->at[a]];
    m->penalty = MIQP__RHO * (1 + m->extra_penalty) /
                 (response * (1 + MIQP__RHO_SIZE * (float)(cut->size - triangle_size)));

    float added = MIQP__CUT_CURVATURE * m->penalty / (1 + m->extra_penalty / 2);
    for (int a = 0; a < cut->size && m->lambda > 0; a++)
        it->curvature[cut->at[a]] += added * miqp__fmax(cut->g[a] * cut->g[a], (float)(a > 0));
}

static void miqp__scale_quadratic_row(miqp__lowrank_iterate *it, miqp__term_list row,
                                      miqp__multiplier *m)
{
    const float *inverse = it->inverse_curvature;
    float response = 0; /* a term's halved gradient is value / 2 in each of its two rows */
    for (const miqp__term *term = row.first + 1; term < row.end; term++)
        response += (float)(term->value * term->value) / 4 *
                    ((term->i ? inverse[term->i] : 0) + inverse[term->j]);
    m->penalty = MIQP__RHO_QUADRATIC * (1 + m->extra_penalty) / response;

    for (const miqp__term *term = row.first + 1; m->lambda != 0 && term < row.end; term++) {
        float added = MIQP__CUT_CURVATURE * m->penalty * (float)(term->value * term->value) / 4;
        it->curvature[term->i] += added;
        it->curvature[term->j] += added;
    }
}

/* Sets the penalties, the preconditioner, and the shares of the proof's shift. */
static void miqp__set_penalties(miqp__lowrank *e)
{
    miqp__lowrank_iterate *it = &e->iterate;
    const miqp__lowrank_rows *rows = &e->rows;
    int N = e->node.N;
    float *curvature = it->curvature, total = 0;
    miqp__set_inverse_curvatures(e);
    for (int i = 0; i < e->node.places; i++)
        curvature[i] = i < N ? 1 / it->inverse_curvature[i] : 0;

    /* Each constraint adds its curvature, and a derived row hands its own on to the free rows. */
    for (int k = 0; k < e->cuts.count; k++)
        miqp__scale_cut(it, &e->cuts.pool[k]);
    for (int q = 0; q < rows->quadratic_count; q++)
        miqp__scale_quadratic_row(it, miqp__terms_of_row(e, rows->quadratic[q].row),
                                  &rows->quadratic[q].m);
    for (int i = N; i < e->node.places; i++) {
        miqp__term_list row = miqp__terms_of_row(e, miqp__row_at_place(e, i));
        for (const miqp__term *term = row.first; term < row.end; term++)
            curvature[term->j] += (float)(term->value * term->value) * curvature[i];
    }
    for (int k = 0; k < rows->equality_count; k++)
        for (int i = 0; i < N; i++)
            curvature[i] += miqp__equality_penalty(it) *
                            (float)(rows->basis[k * N + i] * rows->basis[k * N + i]);

    /* A row of high curvature has large errors in S, and gets more of the shift; z_0 gets none. */
    for (int i = 1; i < N; i++) {
        float share = sqrtf(curvature[i]);
        e->proof.shift_shares[i] = (miqp_real)share;
        total += share;
    }
    miqp__scale(e->proof.shift_shares + 1, 1 / (miqp_real)total, N - 1);
}

/* [SECTION lowrank multipliers] -------------------------------------------------------------------
 *
 * One outer iteration of the method of multipliers: rescale, take a few L-BFGS steps, and set
 * lambda <- mu. That is a step of length rho along the dual's gradient, which is the constraints'
 * violation. A violation that does not fall belongs to a constraint that hardly yields, as near a
 * vertex. Its penalty is raised until its multiplier overshoots.
 */

#define MIQP__STALL 0.6f /* a violation of this much of the last one has not fallen */
#define MIQP__PENALTY_UP 1.4f
#define MIQP__PENALTY_DOWN 0.6f
#define MIQP__MOST_EXTRA_PENALTY 100.0f /* beyond this, floats cannot minimise the function */

#define MIQP__LEAST_SLACK 0.02f /* an s_i that reaches 0 has no gradient to bring it back */
#define MIQP__RANK_FILL 0.63f   /* with more of its columns in use, V gets further ones */
#define MIQP__RANK_NOISE 0.02f  /* enough to grow from, and too little to lose the iterate */

static float miqp__raised_penalty(float extra_penalty)
{
    return miqp__fmin((1 + extra_penalty) * MIQP__PENALTY_UP - 1, MIQP__MOST_EXTRA_PENALTY);
}

static void miqp__update_multiplier(miqp__multiplier *m, int may_raise)
{
    float violation = (m->mu - m->lambda) / m->penalty;
    if (may_raise && m->last_violation != 0 && violation / m->last_violation > MIQP__STALL)
        m->extra_penalty = miqp__raised_penalty(m->extra_penalty);
    else if (violation * m->last_violation < 0)
        m->extra_penalty *= MIQP__PENALTY_DOWN;
    m->last_violation = violation;
    m->lambda = m->mu;
}

/* The equalities stall if the mean's residuals keep their direction and most of their length. */
static void miqp__update_equality_penalty(miqp__lowrank *e)
{
    const float resolution = 10 * FLT_EPSILON; /* a smaller residual is rounding */
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N;
    miqp_real *mean = e->scratch.reals, square = 0, along_last = 0;
    float last_square = it->last_residual_square;
    for (int i = 0; i < N; i++)
        mean[i] = (miqp_real)miqp__mean_of(it, miqp__vector_at(it, i));
    for (int k = 0; k < e->rows.equality_count; k++) {
        miqp_real residual = miqp__dot(e->rows.basis + k * N, mean, N);
        along_last += residual * (last_square != 0 ? it->last_residuals[k] : 0);
        square += residual * residual;
        it->last_residuals[k] = residual;
    }

    if (last_square > resolution * resolution && (float)along_last > MIQP__STALL * last_square)
        it->equality_extra_penalty = miqp__raised_penalty(it->equality_extra_penalty);
    else
        it->equality_extra_penalty *= MIQP__PENALTY_DOWN;
    it->last_residual_square = (float)square;
}

static void miqp__update_multipliers(miqp__lowrank *e)
{
    if (e->rows.equality_count)
        miqp__update_equality_penalty(e);
    for (miqp__cut *cut = e->cuts.pool; cut < e->cuts.pool + e->cuts.count; cut++)
        miqp__update_multiplier(&cut->m, cut->size <= 3); /* only with one or two atoms */
    for (int q = 0; q < e->rows.quadratic_count; q++)
        miqp__update_multiplier(&e->rows.quadratic[q].m, 1);
}

/* No gradient step raises the rank of V, so noise has to. */
static void miqp__add_noise(miqp__lowrank *e, float size)
{
    int rank = e->iterate.rank;
    for (int i = 0; i < e->node.N; i++)
        for (int k = 0; k < rank - 1; k++)
            e->iterate.U[i * rank + k] += size * ((float)miqp__uniform(&e->s->random) - 0.5f);
}

/* Gives V one more panel of columns. */
static void miqp__widen_iterate(miqp__lowrank *e)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int old = it->rank, rank = it->rank += MIQP__PANEL;
    for (int i = e->node.N - 1; i >= 0; i--) {
        float s_i = it->U[(i + 1) * old - 1], *row = it->U + i * rank;
        memmove(row, it->U + i * old, (size_t)old * sizeof *row);
        miqp__fclear(row + old - 1, MIQP__PANEL);
        row[rank - 1] = s_i;
    }
    it->pair_count = 0;
    miqp__add_noise(e, MIQP__RANK_NOISE);
    miqp__retract(e, it->U);
}

/* Returns an estimate of the relaxation's value, which proves nothing. */
static miqp_real miqp__outer_iteration(miqp__lowrank *e, int steps)
{
    miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N;

    /* The barrier costs tau times the rank of Y. Let that grow, or guess half the columns. */
    float columns = (float)it->rank;
    float tau = it->barrier_gap / (it->used_rank > 0 ? it->used_rank + columns / 10 : columns / 2);
    if (it->used_rank > MIQP__RANK_FILL * columns && it->rank < it->most_rank && e->cuts.count > 0)
        miqp__widen_iterate(e);
    miqp__add_noise(e, MIQP__RANK_NOISE * sqrtf(tau));

    /* Set the function up. */
    miqp__set_cost(e);
    if (!miqp__charge(e->s, N * N))
        return -MIQP__INF;
    miqp__add_barrier(e, tau);
    miqp__set_penalties(e);

    /* Minimise it, and put back what the barrier and the constant diagonal have taken off. */
    miqp_real value = miqp__minimise(e, steps) + (miqp_real)(tau * it->used_rank);
    for (int i = 0; i < N; i++)
        value += (miqp_real)it->constant_diagonal[i];

    /* Prepare for the next. */
    miqp__update_multipliers(e);
    for (int i = 0; i < N; i++) {
        float *s_i = it->U + (i + 1) * it->rank - 1;
        *s_i = e->node.is_two_valued[i] ? 0 : miqp__fmax(fabsf(*s_i), MIQP__LEAST_SLACK);
    }
    return e->node.offset + it->scale * value;
}

/* [SECTION lowrank atoms] -------------------------------------------------------------------------
 *
 * Shift each atom so that it takes the values 0, 2, 4, ... Under the distribution that Y describes,
 * a signed sum with mean m and variance v is best completed by the odd constant nearest to -m, and
 * then its cut is violated by
 *
 *     1 - v - (distance from m to the nearest odd integer)^2.
 *
 * In code, means are halved, so that the distance is to the nearest half-integer. This section
 * lists the atoms with their moments, and separates the cuts that need only one.
 */

#define MIQP__LEAST_VARIANCE 0.6f /* of an atom, against the least violation that is sought */
#define MIQP__LEAST_SQUARE 0.15f  /* below this Y_ii, an end point uses up nearly all of the 1 */

static float miqp__violation(float variance, float mean)
{
    float distance = 2 * (mean - 0.5f - rintf(mean - 0.5f));
    return 1 - variance - distance * distance;
}

/* The odd integer nearest to twice the halved mean. */
static inline float miqp__nearest_odd(float mean)
{
    return 1 + 2 * rintf(mean - 0.5f);
}

/* The most inequalities whose atoms are listed at a time. */
static inline int miqp__most_listed_rows(const miqp__model *model)
{
    return miqp__imin(model->m, 8 + model->n / 4);
}

/* Lists an atom of the given width, 0 for an end point, whose place has the mean z. Its row of
 * scratch.factor is centred, so that the rows' products are the atoms' covariances. */
static void miqp__list_atom(miqp__lowrank *e, int place, float width, float z, float variance)
{
    miqp__lowrank_separation *sep = &e->separation;
    const miqp__lowrank_iterate *it = &e->iterate;
    int a = sep->atom_count++;
    float g = width == 0 ? 1 : width, *row = e->scratch.factor + a * it->rank;
    sep->atom_place[a] = place;
    sep->width[a] = width;
    sep->mean[a] = g * (z + 1) / 2;
    sep->variance[a] = variance;
    miqp__fadd(row, miqp__vector_at(it, place), -z, it->V, it->rank);
    miqp__fscale(row, g, row, it->rank);
}

/* Lists the atoms of a place; one that hardly varies adds nothing to a sum, and is left out. With
 * only two values, the lattice atom would repeat the end point. */
static void miqp__list_atoms(miqp__lowrank *e, int place)
{
    const miqp__lowrank_iterate *it = &e->iterate;
    const float *v = miqp__vector_at(it, place);
    int item = e->node.item[place];
    float z = miqp__mean_of(it, v), z_variance = miqp__fdot(v, v, it->rank) - z * z;
    float width = 2 * (float)e->node.radius[item];
    float least = MIQP__LEAST_VARIANCE * e->separation.least_violation;
    e->separation.first_atom[place] = e->separation.atom_count;
    if (1 - z * z > least && z * z + z_variance > MIQP__LEAST_SQUARE)
        miqp__list_atom(e, place, 0, z, 1 - z * z);
    if (!e->node.is_two_valued[place] && miqp__has_lattice_atom(&e->node, item) && width > 1 &&
        width * width * z_variance > least)
        miqp__list_atom(e, place, width, z, width * width * z_variance);
}

/* The cuts on one item alone, whose row of V is or would be v. */
static void miqp__separate_single(miqp__lowrank *e, int item, const float *v)
{
    const float least = 1e-5f; /* far finer than for sums: these are few, and define the problem */
    const miqp__lowrank_node *node = &e->node;
    float z = miqp__mean_of(&e->iterate, v), square = miqp__fdot(v, v, e->iterate.rank);
    int is_row = item >= e->model->n;

    /* The range of a row. */
    if (is_row && square > 1 + least && miqp__ensure_place(e, item) > 0) {
        miqp__cut cut = miqp__empty_cut(0);
        miqp__add_atom(e, &cut, node->place[item], 0, 1);
        miqp__add_cut(&e->cuts, &cut);
    }

    /* The gap between two integers. */
    float width = 2 * (float)node->radius[item], mean = width * (z + 1) / 2;
    if (miqp__has_lattice_atom(node, item) && fabsf(z) < 1 &&
        miqp__violation(width * width * (square - z * z), mean) > least &&
        miqp__ensure_place(e, item) > 0) {
        miqp__cut cut = miqp__empty_cut(1);
        cut.g[0] = width - miqp__nearest_odd(mean);
        miqp__add_atom(e, &cut, node->place[item], width, 0);
        miqp__add_cut(&e->cuts, &cut);
    }

    /* A hole. */
    if (!is_row) {
        miqp__cut cut =
            miqp__hole_cut(e, item, node->mid[item] + node->radius[item] * (miqp_real)z);
        float value = cut.g[0] * (cut.g[0] + 2 * cut.g[1] * z) + cut.g[1] * cut.g[1] * square;
        if (value < cut.least - least)
            miqp__add_cut(&e->cuts, &cut);
    }
}

/* Separates every inequality alone, and lists the atoms of those that bind the most. */
static void miqp__separate_rows(miqp__lowrank *e)
{
    int n = e->model->n, m = e->model->m, rank = e->iterate.rank, *order = e->separation.row_order;
    miqp_real *score = e->separation.row_score;
    float *v = e->scratch.floats;

    /* Only inequalities score below 0. Y_ii, which is large near a side, just breaks ties. */
    for (int k = 0; k < m; k++) {
        score[k] = 1;
        if (miqp__is_inequality(e, k)) {
            miqp__derive(e, k, v);
            miqp__separate_single(e, n + k, v);
            score[k] = -(miqp_real)(miqp__fdot(v, v, rank) * FLT_EPSILON);
        }
    }

    /* What counts is the multipliers of the cuts that the row is in. */
    for (const miqp__cut *cut = e->cuts.pool; m > 0 && cut < e->cuts.pool + e->cuts.count; cut++)
        for (int a = 1; a < cut->size; a++)
            if (cut->at[a] >= e->node.N)
                score[miqp__row_at_place(e, cut->at[a])] -= (miqp_real)cut->m.lambda;

    miqp__sort(order, score, m);
    for (int k = 0; k < miqp__most_listed_rows(e->model) && score[order[k]] <= 0; k++) {
        int place = miqp__ensure_place(e, n + order[k]);
        if (place > 0)
            miqp__list_atoms(e, place);
    }
    miqp__charge(e->s, (long long)rank * e->rows.first_term[m]);
}

/* [SECTION lowrank separation] --------------------------------------------------------------------
 *
 * With the atoms' covariances at hand, in scratch.gram, one vector pass finds the best atom to add
 * to a sum. That scan completes pairs to triples, and drives a local search that grows active cuts
 * to seven atoms. The most violated candidates become cuts.
 *
 * The diagonal of scratch.gram is the variance of z alone; an end point's own is larger.
 */

#define MIQP__EXCLUDED 1e30f        /* the variance of an atom that may not be chosen */
#define MIQP__THRESHOLD_DECAY 0.65f /* of the triples' threshold, from one separation to the next */
#define MIQP__IDLE_CUT 0.04f        /* a cut is dropped below this lambda / (rho least_violation) */

/* The effort of one separation, for each row of V. It stays near that of a few evaluations. */
enum {
    MIQP__CUTS_PER_PLACE = 6,
    MIQP__CANDIDATES_PER_PLACE = 16,
    MIQP__PAIRS_PER_PLACE = 110,
    MIQP__SEARCHES_PER_TWO_PLACES = 3,
    MIQP__MOST_EXCHANGES = 4 * MIQP__MOST_ATOMS /* in one local search */
};

/* t less its nearest integer. Adding and taking away 1.5 * 2^23 rounds a float to an integer. */
#if MIQP__PACK_BYTES
#define MIQP__FRACTION(t) ((t) - (((t) + 12582912.0f) - 12582912.0f))
#else
#define MIQP__FRACTION(t) ((t)-rintf(t))
#endif

static inline int miqp__most_candidates(const miqp__model *model)
{
    return MIQP__CANDIDATES_PER_PLACE * (model->n + 1);
}

/* Keeps the best third of the candidates, and asks as much of further triples. */
static void miqp__keep_best_candidates(miqp__lowrank_separation *sep)
{
    miqp_real *score = sep->candidate_score;
    miqp__sort(sep->candidate_order, score, sep->candidate_count);
    miqp_real worst = score[sep->candidate_order[sep->candidate_count / 3]];
    int count = 0;
    for (int k = 0; k < sep->candidate_count; k++)
        if (score[k] < worst) {
            score[count] = score[k];
            sep->candidates[count++] = sep->candidates[k];
        }
    sep->candidate_count = count;
    sep->triple_threshold = miqp__fmax((float)-worst, sep->triple_threshold);
}

static void miqp__add_candidate(miqp__lowrank *e, const miqp__candidate *sum, float violation)
{
    miqp__lowrank_separation *sep = &e->separation;
    if (sep->candidate_count == miqp__most_candidates(e->model))
        miqp__keep_best_candidates(sep);
    sep->candidate_score[sep->candidate_count] = -(miqp_real)violation;
    sep->candidates[sep->candidate_count++] = *sum;
}

static inline const float *miqp__covariances_of(const miqp__lowrank *e, int a)
{
    return e->scratch.gram + a * miqp__padded(e->separation.atom_count);
}

/* What a scan needs of a sum: its halved mean, and its covariances, first + sign * second. */
typedef struct {
    const float *first, *second;
    float sign, mean;
} miqp__sum_moments;

/* Adding atom a to a sum of variance v gives a violation of 1 - v - scanned[a], with the better of
 * its two signs. Sets that for the first `count` atoms, and returns the least. */
MIQP__HOT float miqp__scan_atoms_body(miqp__lowrank_separation *sep, const miqp__sum_moments *sum,
                                      int count)
{
    const miqp__floats *first = MIQP__CONST_PACKS(sum->first);
    const miqp__floats *second = MIQP__CONST_PACKS(sum->second);
    const miqp__floats *mean = MIQP__CONST_PACKS(sep->mean);
    const miqp__floats *variance = MIQP__CONST_PACKS(sep->eligible_variance);
    miqp__floats *scanned = MIQP__PACKS(sep->scanned), zero = {0}, least = zero + MIQP__EXCLUDED;
    float sign = sum->sign, start = sum->mean - 0.5f;

    /* scanned = variance +- 2 covariance + (2 distance)^2. */
    for (int p = 0; p * MIQP__WIDTH < count; p++) {
        miqp__floats half = 0.5f * (first[p] + sign * second[p]);
        miqp__floats plus = start + mean[p], minus = start - mean[p];
        plus = MIQP__FRACTION(plus);
        minus = MIQP__FRACTION(minus);
        plus = plus * plus + half;
        minus = minus * minus - half;
        miqp__floats value = variance[p] + 4 * MIQP__LESSER(plus, minus);
        scanned[p] = value;
        least = MIQP__LESSER(value, least);
    }

    /* The least of all lanes. */
    float lane[MIQP__WIDTH];
    memcpy(lane, &least, sizeof lane);
    memcpy(sep->lane_least, &least, sizeof lane);
    MIQP__UNROLL
    for (int half = MIQP__WIDTH / 2; half > 0; half /= 2) {
        MIQP__UNROLL
        for (int k = 0; k < half; k++)
            lane[k] = miqp__fmin(lane[k], lane[k + half]);
    }
    return lane[0];
}

MIQP__KERNEL(float, return, miqp__scan_atoms, miqp__scan_atoms_body, miqp__scan_atoms_body,
             (miqp__lowrank_separation * sep, const miqp__sum_moments *sum, int count),
             (sep, sum, count))

/* Appends the atom for which the last scan has returned `least`, with its better sign. */
static void miqp__append_best(const miqp__lowrank_separation *sep, miqp__candidate *sum,
                              const miqp__sum_moments *moments, float least)
{
    int a = 0;
    while (sep->lane_least[a] != least)
        a++;
    while (sep->scanned[a] != least)
        a += MIQP__WIDTH;

    float twice = 2 * (moments->first[a] + moments->sign * moments->second[a]);
    int is_added = miqp__violation(twice, moments->mean + sep->mean[a]) >
                   miqp__violation(-twice, moments->mean - sep->mean[a]);
    sum->atom[sum->size] = (uint16_t)a;
    sum->sign[sum->size++] = is_added ? 1 : -1;
}

/* A place occurs in a sum only once, so this concerns both atoms of the place of atom a. */
static inline void miqp__set_eligible(miqp__lowrank_separation *sep, int a, int is_eligible)
{
    int place = sep->atom_place[a];
    for (int b = sep->first_atom[place]; b < sep->atom_count && sep->atom_place[b] == place; b++)
        sep->eligible_variance[b] = is_eligible ? sep->variance[b] : MIQP__EXCLUDED;
}

static void miqp__make_all_eligible(miqp__lowrank_separation *sep)
{
    memcpy(sep->eligible_variance, sep->variance,
           (size_t)miqp__padded(sep->atom_count) * sizeof *sep->variance);
}

/* Tries every pair of atom a and an earlier one, and the best triple that each pair is part of. */
MIQP__HOT void miqp__separate_triples_body(miqp__lowrank *e, int a)
{
    miqp__lowrank_separation *sep = &e->separation;
    const float *row_a = miqp__covariances_of(e, a);
    miqp__set_eligible(sep, a, 0);
    for (int b = sep->first_atom[sep->atom_place[a]] - 1; b >= 0; b--) {
        const float *row_b = miqp__covariances_of(e, b);
        miqp__set_eligible(sep, b, 0); /* and it stays so: the third atom comes before the second */
        for (int sign = -1; sign <= 1; sign += 2) {
            /* The pair. */
            miqp__candidate sum = {2, {(uint16_t)a, (uint16_t)b}, {1, (signed char)sign}};
            float variance = sep->variance[a] + sep->variance[b] + 2 * (float)sign * row_a[b];
            float mean = sep->mean[a] + (float)sign * sep->mean[b];
            if (variance < 1 && miqp__violation(variance, mean) > sep->least_violation)
                miqp__add_candidate(e, &sum, miqp__violation(variance, mean));

            /* The triple. */
            miqp__sum_moments moments = {row_a, row_b, (float)sign, mean};
            float least = miqp__scan_atoms_body(sep, &moments, b);
            if (1 - variance - least > sep->triple_threshold) {
                miqp__append_best(sep, &sum, &moments, least);
                miqp__add_candidate(e, &sum, 1 - variance - least);
            }
        }
    }
    miqp__make_all_eligible(sep);
    miqp__charge(e->s, 8LL * a * (a + 32));
}

MIQP__KERNEL(void, , miqp__separate_triples, miqp__separate_triples_body,
             miqp__separate_triples_body, (miqp__lowrank * e, int a), (e, a))

/* The sum of a local search. Its covariances are in sum_covariance. */
typedef struct {
    miqp__candidate sum;
    miqp__sum_moments moments;
    float variance;
} miqp__moving_sum;

/* Updates the moments as sign times atom a enters the sum, or leaves it. */
static void miqp__move_atom(miqp__lowrank *e, miqp__moving_sum *moving, int a, int sign, int enters)
{
    miqp__lowrank_separation *sep = &e->separation;
    const float *row = miqp__covariances_of(e, a);
    float step = (float)(enters ? sign : -sign), *covariance = sep->sum_covariance;

    /* While the atom is in the sum, covariance[a] includes its own row[a], which must not count. */
    float own = enters ? sep->variance[a] : 2 * row[a] - sep->variance[a];
    moving->variance += 2 * step * covariance[a] + own;
    moving->moments.mean += step * sep->mean[a];
    miqp__fadd(covariance, covariance, step, row, miqp__padded(sep->atom_count));
    miqp__set_eligible(sep, a, !enters);
}

/* The listed atom of that place and kind, or -1. */
static int miqp__find_atom(const miqp__lowrank *e, int place, int is_end)
{
    const miqp__lowrank_separation *sep = &e->separation;
    int first = sep->first_atom[place];
    for (int a = first; first >= 0 && a < sep->atom_count && sep->atom_place[a] == place; a++)
        if ((sep->width[a] == 0) == is_end || e->node.is_two_valued[place])
            return a;
    return -1;
}

/* Appends atom a, unless it is -1 or its place is in the sum already. */
static void miqp__append_atom(miqp__lowrank *e, miqp__moving_sum *moving, int a, int sign)
{
    if (a < 0 || e->separation.eligible_variance[a] == MIQP__EXCLUDED)
        return;
    moving->sum.atom[moving->sum.size] = (uint16_t)a;
    moving->sum.sign[moving->sum.size++] = (signed char)sign;
    miqp__move_atom(e, moving, a, sign, 1);
}

/* A local search for a long cut near an active one. */
static void miqp__separate_by_exchanges(miqp__lowrank *e, const miqp__cut *cut)
{
    const float least_gain = 1e-5f; /* above the rounding of the running moments */
    miqp__lowrank_separation *sep = &e->separation;
    int stride = miqp__padded(sep->atom_count), moves = 0;
    miqp__moving_sum moving = {{0, {0}, {0}}, {sep->sum_covariance, sep->sum_covariance, 0, 0}, 0};
    miqp__candidate *sum = &moving.sum;

    /* Start from the cut's last atoms and a random one, with room for one more. */
    miqp__fclear(sep->sum_covariance, stride);
    for (int k = miqp__imax(cut->size - (MIQP__MOST_ATOMS - 2), 1); k < cut->size; k++)
        miqp__append_atom(e, &moving, miqp__find_atom(e, cut->at[k], cut->ends >> k & 1),
                          cut->g[k] > 0 ? 1 : -1);
    int drawn = miqp__random_below(&e->s->random, 2 * sep->atom_count);
    miqp__append_atom(e, &moving, drawn / 2, drawn % 2 ? 1 : -1);

    /* Append the best atom and drop the oldest, until a whole turn has gained nothing. */
    float violation = -MIQP__EXCLUDED;
    for (int without_gain = 0;; moves++) {
        float least = miqp__scan_atoms(sep, &moving.moments, sep->atom_count);
        if (!(least < MIQP__EXCLUDED / 2))
            break;
        float before = violation;
        violation = 1 - moving.variance - least;
        miqp__append_best(sep, sum, &moving.moments, least);
        without_gain = violation > before + least_gain ? 0 : without_gain + 1;
        if (without_gain >= sum->size - 1 || moves == MIQP__MOST_EXCHANGES)
            break;

        sum->size--;
        miqp__move_atom(e, &moving, sum->atom[sum->size], sum->sign[sum->size], 1);
        miqp__move_atom(e, &moving, sum->atom[0], sum->sign[0], 0);
        memmove(sum->atom, sum->atom + 1, sizeof sum->atom - sizeof *sum->atom);
        memmove(sum->sign, sum->sign + 1, sizeof sum->sign - sizeof *sum->sign);
    }

    /* A long cut costs more to evaluate, so it competes with the triples by violation per atom. */
    if (violation > sep->least_violation)
        miqp__add_candidate(e, sum, violation * 3 / (float)sum->size);
    for (int k = 0; k < sum->size; k++)
        miqp__set_eligible(sep, sum->atom[k], 1);
    miqp__charge(e->s, 16LL * (moves + 2) * (stride + 32));
}

/* The candidate's cut. It is valid however wrong the moments were: each g (z + 1) is even, and an
 * odd integer is taken off. It has no atom if that constant would not be exact. */
static miqp__cut miqp__candidate_cut(const miqp__lowrank *e, const miqp__candidate *sum)
{
    const miqp__lowrank_separation *sep = &e->separation;
    miqp__cut cut = miqp__empty_cut(1);
    float mean = 0;
    for (int k = 0; k < sum->size; k++) {
        int a = sum->atom[k], is_end = sep->width[a] == 0;
        float g = (float)sum->sign[k] * (is_end ? 1 : sep->width[a]);
        miqp__add_atom(e, &cut, sep->atom_place[a], g, is_end);
        cut.g[0] += g;
        mean += (float)sum->sign[k] * sep->mean[a];
    }
    cut.g[0] -= miqp__nearest_odd(mean);
    int is_exact = fabsf(cut.g[0]) < MIQP__MOST_COEFFICIENT && fabsf(mean) < MIQP__MOST_COEFFICIENT;
    return is_exact ? cut : miqp__empty_cut(1);
}

/* Cuts of one size in a row let the processor predict their loops. */
static void miqp__group_cuts(miqp__lowrank_cuts *cuts)
{
    for (int size = 2, done = 0; size <= MIQP__MOST_ATOMS; size++)
        for (int k = done; k < cuts->count; k++)
            if (cuts->pool[k].size == size) {
                miqp__cut cut = cuts->pool[k];
                cuts->pool[k] = cuts->pool[done];
                cuts->pool[done++] = cut;
            }
}

/* Drops the cuts whose multiplier is small. One with a single atom stays while it has any. */
static void miqp__drop_idle_cuts(miqp__lowrank_cuts *cuts, float least_violation)
{
    int old_count = cuts->count;
    miqp__forget_cuts(cuts);
    for (const miqp__cut *cut = cuts->pool; cut < cuts->pool + old_count; cut++)
        if (cut->m.lambda >
            (cut->size > 2 ? MIQP__IDLE_CUT * cut->m.penalty * least_violation : 0)) {
            miqp__note_cut(cuts, cut);
            cuts->pool[cuts->count++] = *cut;
        }
}

/* Lists all atoms, with their covariances. On the way, adds the violated cuts of a single atom. */
static void miqp__list_all_atoms(miqp__lowrank *e)
{
    miqp__lowrank_separation *sep = &e->separation;
    sep->atom_count = 0;
    for (int place = 1; place < e->node.most_places; place++)
        sep->first_atom[place] = -1;
    for (int place = 1; place < e->node.N; place++) {
        if (!e->node.is_two_valued[place])
            miqp__separate_single(e, e->node.item[place], miqp__vector_at(&e->iterate, place));
        miqp__list_atoms(e, place);
    }
    miqp__separate_rows(e);

    /* A scan reads whole packs, so pad the list with atoms that it cannot choose. */
    for (int a = sep->atom_count; a < miqp__padded(sep->atom_count); a++) {
        sep->mean[a] = 0;
        sep->variance[a] = MIQP__EXCLUDED;
    }
    miqp__make_all_eligible(sep);
    miqp__gram(e->scratch.gram, e->scratch.factor, sep->atom_count, e->iterate.rank,
               e->scratch.panel);
}

/* Replaces the idle cuts by the most violated ones that it finds. */
static void miqp__renew_cuts(miqp__lowrank *e)
{
    miqp__lowrank_separation *sep = &e->separation;
    miqp__search *s = e->s;
    miqp__drop_idle_cuts(&e->cuts, sep->least_violation);
    int active = e->cuts.count, N = e->node.N;
    miqp__list_all_atoms(e);

    /* Pairs and triples: all, or as large a random share as the effort allows. */
    int atoms = sep->atom_count;
    float share = (float)(MIQP__PAIRS_PER_PLACE * N) / ((float)atoms * (float)atoms / 2);
    sep->candidate_count = 0;
    sep->triple_threshold =
        miqp__fmax(sep->triple_threshold * MIQP__THRESHOLD_DECAY, sep->least_violation);
    for (int a = 1; a < atoms && !miqp__stopped(s); a++)
        if ((float)miqp__uniform(&s->random) < share)
            miqp__separate_triples(e, a);

    /* Longer sums. */
    int searches = active && atoms ? MIQP__SEARCHES_PER_TWO_PLACES * N / 2 : 0;
    for (; searches > 0 && !miqp__stopped(s); searches--)
        miqp__separate_by_exchanges(e, &e->cuts.pool[miqp__random_below(&s->random, active)]);

    /* The best candidates join the pool. */
    miqp__sort(sep->candidate_order, sep->candidate_score, sep->candidate_count);
    for (int k = 0, added = 0; k < sep->candidate_count && added < MIQP__CUTS_PER_PLACE * N; k++) {
        miqp__cut cut = miqp__candidate_cut(e, &sep->candidates[sep->candidate_order[k]]);
        added += miqp__add_cut(&e->cuts, &cut);
    }
    miqp__group_cuts(&e->cuts);
}

/* [SECTION lowrank warm start] --------------------------------------------------------------------
 *
 * A child starts from a snapshot of its parent's V, cuts and multipliers, moved into its own
 * coordinates. If the store was full it starts from the node that was saved last. That is only
 * slower: any V and any multipliers are allowed, and a cut is rewritten so that it holds in any
 * box.
 */

#define MIQP__INHERITED_PENALTY 0.75f /* the share of an extra penalty that a child keeps */

typedef struct {
    int item;
    miqp_real mid, radius, y;
} miqp__saved_place;

typedef struct {
    int N, rank, cut_count;
    miqp_real scale, shift;
    float barrier_gap, equality_extra_penalty;
    miqp__saved_place *place;
    float *V;
    miqp__cut *cuts;
    float *quadratic_mu; /* by row, in the model's units */
} miqp__snapshot;

/* Only active cuts are saved, and there are fewer of those than the pool holds. */
static int miqp__most_saved_cuts(const miqp__lowrank *e)
{
    int variables = e->model->n + 1, rows = e->node.most_places - variables;
    return miqp__imin(e->cuts.capacity, 20 * variables + 2 * rows);
}

/* A snapshot is one block, which the driver may copy; so its pointers are set at every use. */
static miqp__snapshot *miqp__snapshot_layout(const miqp__lowrank *e, miqp__arena *block)
{
    const miqp__model *model = e->model;
    miqp__snapshot stand_in, *placed = MIQP__TAKE(block, miqp__snapshot, 1, 1);
    miqp__snapshot *snapshot = placed ? placed : &stand_in;
    snapshot->place = MIQP__TAKE(block, miqp__saved_place, e->node.most_places, 1);
    snapshot->V = MIQP__TAKE(block, float, model->n + 1, e->iterate.most_rank);
    snapshot->cuts = MIQP__TAKE(block, miqp__cut, miqp__most_saved_cuts(e), 1);
    snapshot->quadratic_mu = MIQP__TAKE(block, float, model->quadratic_row_count ? model->m : 0, 1);
    return placed;
}

static miqp__snapshot *miqp__snapshot_in(const miqp__lowrank *e, void *bytes)
{
    miqp__arena block = miqp__arena_in(bytes, e->driver.warm_bytes);
    return miqp__snapshot_layout(e, &block);
}

static void miqp__save_snapshot(miqp__lowrank *e)
{
    const miqp__lowrank_node *node = &e->node;
    const miqp__lowrank_iterate *it = &e->iterate;
    void *room = miqp__new_warm_start(&e->driver);
    e->latest_snapshot = room ? room : e->spare_snapshot;
    miqp__snapshot *to = miqp__snapshot_in(e, e->latest_snapshot);
    to->N = node->N;
    to->rank = it->rank;
    to->scale = it->scale;
    to->shift = e->proof.shift;
    to->barrier_gap = it->barrier_gap;
    to->equality_extra_penalty = it->equality_extra_penalty;

    /* The coordinates, and the point in them. */
    to->place[0].y = e->proof.y[0];
    for (int a = 1; a < node->places; a++) {
        int item = node->item[a];
        miqp__saved_place place = {item, node->mid[item], node->radius[item],
                                   a < node->N ? e->proof.y[a] : 0};
        to->place[a] = place;
    }
    memcpy(to->V, it->V, (size_t)(node->N * it->rank) * sizeof *it->V);

    /* The active cuts, and the multipliers of the quadratic rows. */
    to->cut_count = 0;
    for (int k = 0, most = miqp__most_saved_cuts(e); k < e->cuts.count && to->cut_count < most; k++)
        if (e->cuts.pool[k].m.mu > 0)
            to->cuts[to->cut_count++] = e->cuts.pool[k];
    miqp__fclear(to->quadratic_mu, e->model->quadratic_row_count ? e->model->m : 0);
    for (int q = 0; q < e->rows.quadratic_count; q++) {
        const miqp__lowrank_quadratic *quadratic = &e->rows.quadratic[q];
        to->quadratic_mu[quadratic->row] = quadratic->m.mu * (float)(it->scale / quadratic->norm);
    }
}

/* Gives `cut` the atoms and the constant of another node's cut. The sum stays odd, whatever the two
 * boxes: a lattice atom is the same 2 x_i, an end point is still some +-1, and one that is now
 * fixed joins the constant as such. Returns 0 if some atom has no exact form here. */
static int miqp__inherit_atoms(miqp__lowrank *e, miqp__cut *cut, const miqp__snapshot *from,
                               const miqp__cut *old)
{
    const miqp__lowrank_node *node = &e->node;
    miqp_real constant = (miqp_real)old->g[0];
    for (int a = 1; a < old->size; a++) {
        const miqp__saved_place *was = &from->place[old->at[a]];
        int item = was->item, place = miqp__ensure_place(e, item), is_end = old->ends >> a & 1;
        if (place < 0 || (!is_end && !miqp__has_lattice_atom(node, item)))
            return 0;

        /* The atom's part of the constant. */
        miqp_real sign = MIQP__R((old->g[a] > 0) - (old->g[a] < 0));
        miqp_real moved = node->mid[item] - was->mid;
        if (!is_end)
            constant += 2 * sign * moved;
        else if (place == 0)
            constant += moved > 0 ? sign : -sign;
        if (!(miqp__abs(constant) < MIQP__MOST_COEFFICIENT))
            return 0;

        /* Its coefficient. In a narrower range an end point's z moves more, and needs less mu. */
        if (place > 0 && is_end)
            cut->m.mu *= miqp__fmin((float)(node->radius[item] / was->radius), 1);
        if (place > 0)
            miqp__add_atom(e, cut, place, (float)(is_end ? sign : 2 * sign * node->radius[item]),
                           is_end);
    }
    cut->g[0] = (float)constant;
    return 1;
}

/* Adds a cut of another node to the pool, rewritten for this one, if it is of any use here. */
static void miqp__inherit_cut(miqp__lowrank *e, const miqp__snapshot *from, const miqp__cut *old)
{
    miqp__cut cut = miqp__empty_cut(old->least);
    if (old->is_hole) { /* it is made anew, from the middle of its hole */
        const miqp__saved_place *was = &from->place[old->at[1]];
        cut = miqp__hole_cut(e, was->item,
                             was->mid - was->radius * (miqp_real)(old->g[0] / old->g[1]));
    }
    cut.m.mu = old->m.mu * (float)(from->scale / e->iterate.scale);
    cut.m.extra_penalty = old->m.extra_penalty * MIQP__INHERITED_PENALTY;
    if (old->is_hole || miqp__inherit_atoms(e, &cut, from, old)) {
        cut.m.lambda = cut.m.mu;
        miqp__add_cut(&e->cuts, &cut);
    }
}

/* Clears the iterate, the multipliers and the cuts, for a V of the given rank. */
static void miqp__clear_iterate(miqp__lowrank *e, int rank)
{
    miqp__lowrank_iterate *it = &e->iterate;
    it->rank = miqp__imin(rank, it->most_rank);
    it->pair_count = 0;
    it->used_rank = it->barrier_gap = it->equality_extra_penalty = it->last_residual_square = 0;
    e->proof.margin = 0;
    miqp__fclear(it->U, e->node.N * it->rank);
    miqp__fill(e->proof.y, 0, e->node.N);
    miqp__forget_cuts(&e->cuts);
}

/* Completes each v_i in U to a row on its sphere. One that is useless becomes a unit vector. */
static void miqp__complete_rows(miqp__lowrank *e)
{
    int rank = e->iterate.rank;
    for (int i = 0; i < e->node.N; i++) {
        float *row = e->iterate.U + i * rank, square = miqp__fdot(row, row, rank);
        if (!(square > FLT_EPSILON && square < 1 / FLT_EPSILON)) {
            miqp__fclear(row, rank);
            row[i % (rank - 1)] = square = 1;
        }
        row[rank - 1] = e->node.is_two_valued[i] ? 0 : sqrtf(miqp__fmax(1 - square, 0));
    }
    miqp__retract(e, e->iterate.U);
}

/* The rank of an optimal Y grows like the square root of its order. V starts with a factor of 2,
 * and may be widened up to a factor of 4. */
static int miqp__rank_for(int order, float factor)
{
    return miqp__imin(miqp__padded(1 + (int)(factor * sqrtf((float)order))), MIQP__MOST_RANK);
}

static void miqp__start_cold(miqp__lowrank *e)
{
    miqp__clear_iterate(e, miqp__rank_for(e->node.N, 2));
    miqp__add_noise(e, 0.5f); /* a random V */
    miqp__complete_rows(e);
    e->proof.shift = e->iterate.scale / 64; /* a first guess */
}

static void miqp__start_warm(miqp__lowrank *e, const miqp__snapshot *from)
{
    const miqp__lowrank_node *node = &e->node;
    miqp__lowrank_iterate *it = &e->iterate;
    miqp__clear_iterate(e, from->rank);
    it->equality_extra_penalty = from->equality_extra_penalty * MIQP__INHERITED_PENALTY;
    it->barrier_gap = from->barrier_gap;
    e->proof.shift = from->shift;

    /* The same x has the new z = stretch z + move z_0, and the rows of V follow suit. */
    int rank = it->rank;
    memcpy(it->U, from->V, (size_t)rank * sizeof *it->U);
    e->proof.y[0] = from->place[0].y;
    for (int a = 1; a < from->N; a++) {
        const miqp__saved_place *was = &from->place[a];
        int i = was->item, place = node->place[i];
        if (place == 0)
            continue;
        float stretch = (float)(was->radius / node->radius[i]), *row = it->U + place * rank;
        float move = (float)((was->mid - node->mid[i]) / node->radius[i]);
        miqp__fscale(row, stretch, from->V + a * rank, rank);
        miqp__fadd(row, row, move, from->V, rank);
        e->proof.y[place] = was->y / (miqp_real)(stretch * stretch);
    }
    miqp__complete_rows(e);

    /* The constraints, with their multipliers. */
    for (int k = 0; k < from->cut_count; k++)
        miqp__inherit_cut(e, from, &from->cuts[k]);
    for (int q = 0; q < e->rows.quadratic_count; q++) {
        miqp__lowrank_quadratic *quadratic = &e->rows.quadratic[q];
        quadratic->m.lambda = quadratic->m.mu =
            from->quadratic_mu[quadratic->row] * (float)(quadratic->norm / it->scale);
    }
}

/* [SECTION lowrank rounding] ----------------------------------------------------------------------
 *
 * V describes a distribution with mean Y_0i and covariance Y - Y_0 Y_0'. A sample of it, moved onto
 * the domains and improved by local search, is a good point; for two-valued variables this is
 * Goemans and Williamson's random hyperplane.
 */

/* Local search gets one part in so many of all work: without constraints, with them, and while
 * there is no point at all. */
enum { MIQP__TABU_PART = 64, MIQP__CONSTRAINED_PART = 16, MIQP__FIRST_POINT_PART = 3 };

/* Sets x to the mean, which is the relaxation's solution. */
static void miqp__draw_mean(miqp__lowrank *e)
{
    const miqp__lowrank_iterate *it = &e->iterate;
    miqp__copy(e->rounding.x, e->node.mid, e->model->n);
    for (int a = 1; a < e->node.N; a++) {
        int i = e->node.item[a];
        e->rounding.x[i] +=
            e->node.radius[i] * (miqp_real)miqp__mean_of(it, miqp__vector_at(it, a));
    }
}

/* Sets x to a sample, or else to the mean, rounded to the domains within the node's box. */
static void miqp__draw_rounded(miqp__lowrank *e, int is_random)
{
    const miqp__lowrank_iterate *it = &e->iterate;
    const miqp_real *lower = e->driver.lower, *upper = e->driver.upper;
    float *normal = e->scratch.floats; /* of the hyperplane: Gaussian, or v_0 */
    for (int k = 0; k < it->rank; k++)
        normal[k] = is_random ? (float)miqp__normal(&e->s->random) : it->V[k];
    float side_of_one = miqp__fdot(normal, it->V, it->rank);

    /* z_a = mean + (v_a - mean v_0)'normal; a two-valued z_a is 1 if v_a is on v_0's side. */
    miqp__copy(e->rounding.x, e->node.mid, e->model->n);
    for (int a = 1; a < e->node.N; a++) {
        int i = e->node.item[a];
        const float *v = miqp__vector_at(it, a);
        float mean = miqp__mean_of(it, v), side = miqp__fdot(v, normal, it->rank);
        miqp_real x =
            e->node.mid[i] + e->node.radius[i] * (miqp_real)(mean + side - mean * side_of_one);
        if (e->node.is_two_valued[a])
            x = side * side_of_one > 0 ? upper[i] : lower[i];
        e->rounding.x[i] = miqp__nearest_value(e->model, i, miqp__clamp(x, lower[i], upper[i]));
    }
}

/* Tabu search from x, of the given value and with its gradient at hand: always take the best move,
 * uphill if need be, and then leave that variable alone for a while. */
static void miqp__tabu_search(miqp__lowrank *e, miqp_real value)
{
    const miqp__model *model = e->model;
    miqp_real *x = e->rounding.x, *gradient = e->rounding.gradient;
    int n = model->n, *tabu_until = e->rounding.tabu_until;
    const int least_tenure = 1 + n / 20, tenure_range = 10; /* a random tenure breaks cycles */
    memset(tabu_until, 0, (size_t)n * sizeof *tabu_until);
    for (int move = 1; move <= 2 * n && miqp__charge(e->s, 24LL * n); move++) {
        /* A variable moves to an end of its range, or by 1 if it is an integer in which f is
         * convex. A tabu move is allowed if it beats the cutoff. */
        int chosen = -1;
        miqp_real least = MIQP__INF, step = 0;
        for (int i = 0; i < n; i++) {
            miqp_real curvature = model->Q[i * n + i];
            int goes_up = x[i] == model->lower[i] || (x[i] < model->upper[i] && gradient[i] < 0);
            miqp_real t = (goes_up ? model->upper[i] : model->lower[i]) - x[i];
            if (curvature > 0 && model->is_integer[i])
                t = miqp__clamp(t, -1, 1);
            miqp_real change = t * (gradient[i] + curvature * t / 2);
            if (change < least && t != 0 &&
                (tabu_until[i] < move || value + change < e->s->cutoff)) {
                least = change;
                chosen = i;
                step = t;
            }
        }
        if (chosen < 0)
            continue;

        /* Make the move. */
        miqp_real next = miqp__nearest_value(model, chosen, x[chosen] + step);
        step = next - x[chosen];
        value += step * (gradient[chosen] + model->Q[chosen * n + chosen] * step / 2);
        x[chosen] = next;
        miqp__axpy(gradient, step, model->Q + chosen * n, n);
        tabu_until[chosen] = move + least_tenure + miqp__random_below(&e->s->random, tenure_range);
        if (value < e->s->cutoff) {
            miqp__descend(e->s, x, gradient);
            value = miqp__try_point(e->s, x);
        }
    }
}

/* Descends from the rounded mean and from samples - 1 random points. Leaves the last local minimum
 * in x, and returns its value. */
static miqp_real miqp__descend_from_samples(miqp__lowrank *e, int samples)
{
    const miqp_real least_gain = 64 * MIQP__EPSILON; /* or it is likely the incumbent once more */
    miqp_real value = MIQP__INF;
    for (int sample = 0; sample < samples; sample++) {
        miqp__draw_rounded(e, sample > 0);
        value = miqp__descend(e->s, e->rounding.x, e->rounding.gradient);
        if (value < e->s->incumbent - least_gain * miqp__abs(value))
            miqp__try_point(e->s, e->rounding.x);
    }
    return value;
}

/* The primal heuristics. Descents are cheap and always run; the rest has a budget. */
static void miqp__round_and_improve(miqp__lowrank *e, int samples)
{
    miqp__search *s = e->s;
    miqp__lowrank_rounding *rounding = &e->rounding;
    long long before = s->result.work;
    if (s->options->no_heuristics)
        return;

    if (miqp__has_constraints(e->model)) {
        int part = s->result.found ? MIQP__CONSTRAINED_PART : MIQP__FIRST_POINT_PART;
        long long budget = before / part - rounding->work;
        if (budget > 0) {
            miqp__draw_rounded(e, miqp__random_below(&s->random, 4)); /* the mean, one time in 4 */
            miqp__find_points(rounding->heuristics, s, rounding->x, e->driver.lower,
                              e->driver.upper, budget);
        }
    } else {
        int has_budget = before / MIQP__TABU_PART > rounding->work;
        miqp_real value = miqp__descend_from_samples(e, samples);
        before = s->result.work;
        if (has_budget && e->cuts.count > 0) /* a problem that needs no cuts is easy anyway */
            miqp__tabu_search(e, value);
    }
    rounding->work += s->result.work - before;
}

/* Where the mean is as good as discrete, it leads to the node's optimum. Finding that is part of
 * the search rather than a heuristic: continuous variables have no other leaves. */
static void miqp__try_mean(miqp__lowrank *e)
{
    const miqp_real near = MIQP__R(1) / 16; /* in z; the iterate is seldom much more accurate */
    miqp_real *x = e->rounding.x;
    miqp__draw_mean(e);
    for (int i = 0; i < e->model->n; i++)
        if (miqp__abs(miqp__nearest_value(e->model, i, x[i]) - x[i]) > near * e->node.radius[i])
            return;

    miqp__draw_rounded(e, 0);
    if (miqp__objective(e->model, x) >= e->s->incumbent)
        return;
    if (miqp__has_constraints(e->model))
        miqp__polish(e->rounding.heuristics, e->s, x, e->driver.lower, e->driver.upper);
    else
        miqp__try_point(e->s, x);
}

/* [SECTION lowrank bounding] ----------------------------------------------------------------------
 *
 * A node's relaxation is solved by outer iterations, with new cuts after every second. Whenever the
 * estimate passes the target, the cuts are left alone, and the iterations grow longer and try the
 * proof. They end when it succeeds, or when the recent progress would not close the gap. A node
 * that stays open then gets the best bound that its multipliers prove.
 *
 * Every bound here is a return value of miqp__certify; the estimate only decides when to ask.
 */

#define MIQP__REVISIT_SHARE MIQP__R(0.1) /* a box that has lost this is bounded again, not split */

static int miqp__has_free_integer(const miqp__lowrank *e)
{
    for (int i = 0; i < e->model->n; i++)
        if (e->model->is_integer[i] && e->driver.lower[i] < e->driver.upper[i])
            return 1;
    return 0;
}

/* The cutoff. But the solution pool keeps one point for each choice of the integers, so a box whose
 * integers are fixed need only be searched to within half the gap of the point that has them. */
static miqp_real miqp__node_cutoff(const miqp__lowrank *e)
{
    const miqp__search *s = e->s;
    if (s->pool_size == 1 || miqp__has_free_integer(e))
        return s->cutoff;
    for (int k = 0; k < s->result.found; k++)
        if (miqp__same_integers(e->model, e->driver.lower, s->points + k * e->model->n)) {
            miqp_real half_gap = s->options->gap / 2 * miqp__gap_base(s, s->values[k]);
            return miqp__min(s->values[k] - half_gap, s->cutoff);
        }
    return s->cutoff;
}

/* A bound that reaches the largest f on the box shows that no point is feasible. So there is a
 * finite target even without an incumbent. */
static miqp_real miqp__target(const miqp__lowrank *e)
{
    return miqp__min(miqp__node_cutoff(e), e->node.upper_bound);
}

/* Whether the iterate keeps well away from the ends of most ranges: the mean Y_ii is below 1/4. */
static int miqp__is_deep_inside(const miqp__lowrank *e)
{
    float sum = 0;
    for (int i = 1; i < e->node.N; i++)
        sum += e->iterate.diagonal_slack[i];
    return sum > 0.75f * (float)e->node.N;
}

/* The barrier may cost this share of the gap, up to a limit that is lower at the start of a node
 * and without an incumbent. It falls only gradually, since the estimate passes through the target
 * on its way to a proof. */
#define MIQP__BARRIER_SHARE 0.55f
#define MIQP__FIRST_BARRIER 0.09f
#define MIQP__MOST_BARRIER 0.3f
#define MIQP__BARRIER_DECAY 0.65f

/* Cuts are sought down to this share of the gap, within the two limits. */
#define MIQP__VIOLATION_SHARE 0.15f
#define MIQP__COARSEST_VIOLATION 0.006f
#define MIQP__FINEST_VIOLATION 4e-5f

/* Asks for no more accuracy than the gap between the estimate and the target needs. */
static void miqp__follow_gap(miqp__lowrank *e, float gap)
{
    miqp__lowrank_iterate *it = &e->iterate;
    float most = gap < 0 || e->s->cutoff < MIQP__INF ? MIQP__MOST_BARRIER : MIQP__FIRST_BARRIER;
    float wanted = miqp__fmin(MIQP__BARRIER_SHARE * fabsf(gap), most);
    float decayed = MIQP__BARRIER_DECAY * it->barrier_gap;
    int is_far_too_large = it->barrier_gap > 10 * wanted;
    it->barrier_gap = miqp__fmax(wanted, is_far_too_large ? decayed / 2 : decayed);
    e->separation.least_violation = miqp__fmin(
        miqp__fmax(MIQP__VIOLATION_SHARE * gap, MIQP__FINEST_VIOLATION), MIQP__COARSEST_VIOLATION);
}

/* Steps of L-BFGS in one outer iteration. */
enum {
    MIQP__FIRST_STEPS = 14, /* from a random start */
    MIQP__INNER_STEPS = 4,  /* as a rule; a proof needs more, so each failed one adds as many */
    MIQP__MOST_STEPS = 22
};

/* Counts of outer iterations. */
enum {
    MIQP__HISTORY = 4,         /* over which progress is measured */
    MIQP__COLD_ITERATIONS = 9, /* before the progress from a random start means anything */
    MIQP__MOST_FAILED_PROOFS = 10,
    MIQP__MOST_OUTER_ITERATIONS = 300,
    MIQP__ROUNDING_PERIOD = 5,
    MIQP__REFINING_ITERATIONS = 3,
    MIQP__FINAL_ITERATIONS = 12 /* of refining, where the root bound is all that is asked for */
};

enum {
    MIQP__PATIENCE = 32,              /* go on while this many times the progress closes the gap */
    MIQP__REFINING_PART = 20,         /* refining gets one part in so many of all work */
    MIQP__WORK_BEFORE_PROOF = 1 << 26 /* a root that takes longer proves a bound for the meantime */
};

/* With an estimate this near the target, a Y of lower rank than this describes about one point. */
#define MIQP__NEARLY_TIGHT 0.02f
#define MIQP__POINT_RANK 6.0f

/* How the solve of a relaxation stands. */
typedef struct {
    int is_cold;   /* it has started from a random V, as at the root */
    int iteration; /* from 0 */
    int above;     /* iterations in a row whose estimate has passed the target */
    miqp_real estimate, target;
    miqp_real bound, last_bound;        /* the best proven: now, and an iteration ago */
    miqp_real history[MIQP__HISTORY];   /* the latest estimates before this one, in a ring */
    long long started, next_proof_work; /* readings of result.work */
} miqp__lowrank_progress;

static inline float miqp__scaled_gap(const miqp__lowrank *e, const miqp__lowrank_progress *p)
{
    return (float)((p->target - p->estimate) / e->iterate.scale);
}

/* Raises the bound by the proofs that are worth their work now. */
static void miqp__attempt_proofs(miqp__lowrank *e, miqp__lowrank_progress *p)
{
    const miqp__lowrank_iterate *it = &e->iterate;
    p->last_bound = p->bound;

    /* A limit may end a long root, so prove something each time that its work has doubled. */
    if (p->is_cold && e->s->result.work >= p->next_proof_work) {
        miqp_real proven = miqp__is_deep_inside(e)
                               ? miqp__reduce_ranges(e, miqp__prove_by_damping(e))
                               : miqp__prove_best_bound(e, p->target);
        p->bound = miqp__max(proven, p->bound);
        p->next_proof_work = 2 * e->s->result.work - p->started;
    }

    /* The usual case: the estimate says that the node can be pruned. */
    if (p->above)
        p->bound = miqp__max(miqp__prove_target(e, p->target), p->bound);

    /* Where the relaxation is tight, floats may never close the last of the gap. But a proof that
     * just falls short reduces the ranges to a small box around the optimum. That box is bounded
     * anew, with a scale so much smaller that the same gap is easy to resolve. */
    int is_nearly_tight = p->iteration > 1 && fabsf(miqp__scaled_gap(e, p)) < MIQP__NEARLY_TIGHT &&
                          it->used_rank < MIQP__POINT_RANK;
    if (p->bound < p->target && is_nearly_tight) {
        miqp__prepare_proof(e, 1);
        miqp_real proven = miqp__certify(e, (miqp_real)it->barrier_gap * it->scale);
        p->bound = miqp__max(miqp__reduce_ranges(e, proven), p->bound);
    }
}

/* Whether more iterations on this box are likely to reach the target. A NaN says no. */
static int miqp__is_worth_continuing(const miqp__lowrank *e, const miqp__lowrank_progress *p)
{
    /* A box that has lost much is better entered again. */
    if (miqp__share_reduced(e) > 3 * MIQP__REVISIT_SHARE)
        return 0;

    /* After many failed proofs, each further one must close a third of what the bound lacks. */
    if (p->above)
        return p->above <= MIQP__MOST_FAILED_PROOFS ||
               3 * (p->target - p->bound) < 2 * (p->target - p->last_bound);

    /* Below the target, the estimate must rise fast enough. */
    miqp_real rise = p->estimate - p->history[p->iteration % MIQP__HISTORY];
    return p->iteration < (p->is_cold ? MIQP__COLD_ITERATIONS : MIQP__HISTORY) ||
           rise * MIQP__R(MIQP__PATIENCE) >= p->target - p->estimate;
}

/* Returns the best bound that it proves on the way, which may be minus infinity. */
static miqp_real miqp__solve_relaxation(miqp__lowrank *e, int is_cold)
{
    miqp__search *s = e->s;
    miqp__lowrank_progress p;
    memset(&p, 0, sizeof p);
    p.is_cold = is_cold;
    p.bound = -MIQP__INF;
    p.started = s->result.work;
    p.next_proof_work = p.started + MIQP__WORK_BEFORE_PROOF;

    /* Branching has moved the optimum, so start further inside the cone than the parent ended. */
    e->iterate.barrier_gap = miqp__fmin(4 * e->iterate.barrier_gap, MIQP__FIRST_BARRIER);

    for (; p.iteration < MIQP__MOST_OUTER_ITERATIONS && !miqp__stopped(s); p.iteration++) {
        /* Improve the iterate, and now and then the incumbent. */
        int steps = miqp__imin(MIQP__INNER_STEPS * (1 + p.above), MIQP__MOST_STEPS);
        p.estimate =
            miqp__outer_iteration(e, is_cold && p.iteration == 0 ? MIQP__FIRST_STEPS : steps);
        if (miqp__stopped(s))
            break;
        if (p.iteration % MIQP__ROUNDING_PERIOD == 0)
            miqp__round_and_improve(e, is_cold ? 4 : 2);

        /* Prove what can be proven, and decide. */
        p.target = miqp__target(e);
        p.above = p.estimate > p.target ? p.above + 1 : 0;
        miqp__attempt_proofs(e, &p);
        if (p.bound >= p.target || !miqp__is_worth_continuing(e, &p))
            break;

        /* Strengthen the relaxation, unless it is strong enough and only the proof is missing. */
        p.history[p.iteration % MIQP__HISTORY] = p.estimate;
        miqp__follow_gap(e, miqp__scaled_gap(e, &p));
        if (p.iteration % 2 == 0 && !p.above)
            miqp__renew_cuts(e);
    }
    return p.bound;
}

/* While cuts keep coming, what can be proven lags far behind the estimate. That is no loss at a
 * node that stays open, unless its bound is the one reported: there, go on without new cuts. */
static void miqp__refine_multipliers(miqp__lowrank *e, int is_cold)
{
    miqp__search *s = e->s;
    long long before = s->result.work;
    int is_lowest = e->driver.bound <= s->open_bound;
    int has_budget = e->refining_work <= before / MIQP__REFINING_PART;
    int iterations = s->options->relaxation                 ? MIQP__FINAL_ITERATIONS
                     : is_cold || (is_lowest && has_budget) ? MIQP__REFINING_ITERATIONS
                                                            : 0;
    for (; iterations > 0 && !miqp__stopped(s); iterations--)
        miqp__outer_iteration(e, 2 * MIQP__INNER_STEPS);
    e->refining_work += s->result.work - before;
}

/* Returns a bound for the node, and reduces its ranges if it stays open. */
static miqp_real miqp__bound_node(miqp__lowrank *e, int is_cold)
{
    miqp__search *s = e->s;
    miqp_real bound = miqp__max(miqp__solve_relaxation(e, is_cold), e->driver.bound);
    if (miqp__share_reduced(e) == MIQP__INF) /* no point below the cutoff is left */
        return miqp__max(s->cutoff, bound);

    /* A better incumbent may yet bring the target down to the bound. */
    if (bound < miqp__target(e) && !miqp__stopped(s))
        miqp__try_mean(e);

    /* If not, get the most out of the multipliers. */
    if (bound < miqp__target(e) && !miqp__stopped(s)) {
        miqp__refine_multipliers(e, is_cold);
        if (miqp__is_deep_inside(e))
            bound = miqp__max(miqp__reduce_ranges(e, miqp__prove_by_damping(e)), bound);
        bound =
            miqp__max(miqp__reduce_ranges(e, miqp__prove_best_bound(e, miqp__target(e))), bound);
    }
    return bound >= e->node.upper_bound ? MIQP__INF : bound;
}

/* [SECTION lowrank branching] ---------------------------------------------------------------------
 *
 * With the covariances K = Y - Y_0 Y_0', the relaxation's value differs from f at the mean by
 * <C, K>, and variable i has the part sum_j C_ij K_ij in that. A good variable to branch on has a
 * large part, and moves many others when it moves.
 */

#define MIQP__Z_ACCURACY 0.001f /* what an iterate that has converged may still be off by */
#define MIQP__TOKEN_PART 0.005f /* credited to any variable that varies */
#define MIQP__SPLIT_REACH 0.6f  /* in z; a range is split no further from its middle than this */

/* A continuous range is split only while it is several roundings wide. */
static int miqp__can_split(const miqp__lowrank *e, int i)
{
    const miqp__model *model = e->model;
    if (e->s->pool_size > 1 && !model->is_integer[i] && miqp__has_free_integer(e))
        return 0; /* only integers tell the points of the solution pool apart */
    miqp_real size = miqp__abs(e->node.mid[i]) + e->s->options->gap;
    int has_gap = model->is_integer[i] || miqp__hole_at(model, i, e->node.mid[i]);
    return e->driver.upper[i] - e->driver.lower[i] > (has_gap ? 0 : 16 * MIQP__EPSILON * size);
}

/* The score of a place, given its row of K. S and the mean x are as in miqp__choose_place. */
static float miqp__place_score(const miqp__lowrank *e, int a, const float *covariance)
{
    const miqp__model *model = e->model;
    int N = e->node.N, i = e->node.item[a];
    float part = 0, squares = 0;
    for (int b = 1; b < N; b++) {
        part += (float)(e->proof.S[a * N + b] / e->iterate.scale) * covariance[b];
        squares += covariance[b] * covariance[b];
    }

    /* Where all parts are small, prefer a variable whose mean is outside its domain, then a
     * discrete one, and then one that has been split the least. */
    miqp_real x = e->rounding.x[i], radius = e->node.radius[i];
    float outside = (float)(miqp__abs(miqp__nearest_value(model, i, x) - x) / radius);
    float weight =
        miqp__is_discrete(model, i) ? 1 : (float)(radius / (model->upper[i] - model->lower[i]));
    float token = MIQP__TOKEN_PART * weight * (covariance[a] + MIQP__Z_ACCURACY) +
                  10 * MIQP__TOKEN_PART * outside;
    return (fabsf(part) + token) * sqrtf(sqrtf(squares) + MIQP__Z_ACCURACY);
}

/* The place to branch on, or 0 if no range can be split. */
static int miqp__choose_place(miqp__lowrank *e)
{
    const miqp__lowrank_iterate *it = &e->iterate;
    int N = e->node.N, rank = it->rank, chosen = 0;

    /* K is the Gram matrix of the centred rows of V. */
    for (int a = 0; a < N; a++) {
        const float *v = miqp__vector_at(it, a);
        miqp__fadd(e->scratch.factor + a * rank, v, -miqp__mean_of(it, v), it->V, rank);
    }
    miqp__gram(e->scratch.gram, e->scratch.factor, N, rank, e->scratch.panel);

    /* The model's rows count too, so C gives way to the S of their multipliers alone. */
    miqp__copy(e->proof.S, e->node.C, N * N);
    miqp__subtract_quadratic_rows(e);
    miqp__average_halves(e->proof.S, N);
    miqp__project(e);

    float highest = -1;
    for (int a = 1; a < N; a++) {
        float score = miqp__place_score(e, a, e->scratch.gram + a * miqp__padded(N));
        if (!(score <= highest) && miqp__can_split(e, e->node.item[a])) { /* even a NaN will do */
            highest = score;
            chosen = a;
        }
    }
    return chosen;
}

/* Branches on a place: into its two values, at the hole that its mean lies in, or near its mean. */
static void miqp__split_range(miqp__lowrank *e, int place)
{
    const miqp__model *model = e->model;
    int i = e->node.item[place];
    miqp_real lower = e->driver.lower[i], upper = e->driver.upper[i], left = lower, right = upper;
    miqp_real x = miqp__clamp(e->rounding.x[i], lower, upper);
    if (!e->node.is_two_valued[place]) {
        miqp_real reach = (miqp_real)MIQP__SPLIT_REACH * (upper - lower) / 2;
        miqp_real mid = lower / 2 + upper / 2;
        miqp_real at = miqp__hole_at(model, i, x) ? x : miqp__clamp(x, mid - reach, mid + reach);
        left = miqp__value_below(model, i, at);
        right = miqp__value_above(model, i, model->is_integer[i] ? left + 1 : at);
    }
    miqp__branch(&e->driver, i, left, right, x);
}

/* Ends a box that is a point, or as small as miqp_real can make it. */
static void miqp__visit_point(miqp__lowrank *e)
{
    miqp__driver *d = &e->driver;
    miqp__try_point(e->s, d->lower);
    int is_point = miqp__is_same_point(d->lower, d->upper, e->model->n);
    miqp__prune(d, is_point ? MIQP__BY_ENUMERATION : MIQP__BY_BOUND);
}

static void miqp__lowrank_branch(miqp__lowrank *e)
{
    miqp__driver *d = &e->driver;
    miqp__save_snapshot(e);
    miqp_real reduced = miqp__share_reduced(e);
    if (reduced == MIQP__INF) {
        miqp__prune(d, MIQP__BY_CUTOFF);
        return;
    }

    /* Hand down the ranges that have lost half the share. If the box has lost all of it, and the
     * tree has had room to say so, it is worth bounding again. */
    int is_handed_down = 1;
    for (int a = 1; a < e->node.N; a++) {
        int i = e->node.item[a];
        if (d->upper[i] - d->lower[i] < (2 - MIQP__REVISIT_SHARE) * e->node.radius[i])
            is_handed_down &= miqp__bequeath_range(d, i);
    }
    if (is_handed_down && reduced > MIQP__REVISIT_SHARE) {
        miqp__revisit(d);
        return;
    }

    /* An ordered set that the mean breaks comes first. What is 0 but for noise breaks none. */
    miqp_real *x = e->rounding.x;
    miqp__draw_mean(e);
    for (int i = 0; i < e->model->n; i++)
        if (miqp__abs(x[i]) < (miqp_real)MIQP__Z_ACCURACY * e->node.radius[i] ||
            (d->lower[i] == 0 && d->upper[i] == 0))
            x[i] = 0;
    if (miqp__branch_on_set(d, x))
        return;

    /* Then a range. If none can be split, but some were handed down, that is a new box to visit. */
    int place = miqp__choose_place(e);
    if (place)
        miqp__split_range(e, place);
    else if (d->tip != d->current)
        miqp__revisit(d);
    else
        miqp__visit_point(e);
}

/* [SECTION lowrank visit] -------------------------------------------------------------------------
 *
 * One node: tighten its box, bound it, and prune it or branch.
 */

/* Whether only rounding keeps the node open, and splitting continuous ranges would take all but for
 * ever to wear it down: the proof's margin is many times the gap that is asked for, and the bound
 * is within a few margins of the cutoff. The node's bound is then reported as it is. */
static int miqp__is_out_of_digits(const miqp__lowrank *e)
{
    for (int a = 1; a < e->node.N; a++)
        if (e->node.is_two_valued[a] || miqp__is_discrete(e->model, e->node.item[a]))
            return 0;
    miqp_real margin = e->proof.margin, cutoff = e->s->cutoff;
    return margin > 64 * (e->s->incumbent - cutoff) && e->driver.bound > cutoff - 4 * margin;
}

/* If reflecting all variables about their middles changes nothing, as in max-cut, then half the
 * search is enough: one variable, the most coupled, may be fixed at its upper end. */
static void miqp__break_symmetry(miqp__lowrank *e)
{
    const miqp__model *model = e->model;
    const miqp_real *mid = e->node.mid, *radius = e->node.radius;
    miqp__driver *d = &e->driver;
    int n = model->n, chosen = -1;
    miqp_real heaviest = 0;
    for (int i = 0; i < n; i++)
        miqp__centre_item(e, i);

    /* Each free variable must be two-valued, with a slope of 0 at a middle that is exact. */
    for (int i = 0; i < n; i++) {
        const miqp_real *row = model->Q + i * n;
        if (radius[i] == 0)
            continue;
        if (miqp__slope(model, mid, i) != 0 || !miqp__may_dominate(e, i) ||
            miqp__addition_error(d->lower[i], d->upper[i], 2 * mid[i]) != 0 ||
            !miqp__is_two_valued(e, i))
            return;
        miqp_real weight = miqp__dot(row, row, n) * radius[i] * radius[i];
        chosen = weight > heaviest ? i : chosen;
        heaviest = miqp__max(weight, heaviest);
    }

    if (chosen >= 0) {
        miqp__tighten(d, MIQP__BY_DOMINANCE, chosen, d->upper[chosen], d->upper[chosen]);
        miqp__bequeath_range(d, chosen);
    }
}

/* Tightens the node's box, and raises its bound. Returns 0 if the box is empty, or a limit came
 * before it had coordinates. */
static int miqp__solve_node(miqp__lowrank *e, const miqp__node *node)
{
    miqp__driver *d = &e->driver;
    e->s = d->s;

    /* Tighten the box. */
    if (node->parent < 0)
        miqp__break_symmetry(e);
    if (!miqp__propagate_node(d, -1, miqp__propagate_quadratic))
        return 0;
    miqp__apply_dominance(e);

    /* Write f in the node's coordinates. Its coefficients give a first bound, which may do. */
    miqp__place_variables(e);
    if (!miqp__enter_objective(e))
        return 0;
    miqp_real reach = miqp__objective_reach(&e->node);
    miqp__raise_bound(d, e->node.offset - reach);
    if (e->node.N == 1 || (miqp__is_cut_off(d) && !e->s->options->relaxation))
        return 1;

    /* Set the relaxation up. A feasible point may attain offset + reach, so stay clear of that. */
    if (!miqp__enter_rows(e) || !miqp__choose_scale(e))
        return 1;
    e->node.upper_bound = e->node.offset + reach + e->iterate.scale / 16;
    void *snapshot = node->warm >= 0 ? miqp__warm_start(d, node) : e->latest_snapshot;
    if (snapshot)
        miqp__start_warm(e, miqp__snapshot_in(e, snapshot));
    else
        miqp__start_cold(e);

    miqp__raise_bound(d, miqp__bound_node(e, !snapshot));
    return 1;
}

static void miqp__lowrank_visit(void *state, const miqp__node *node)
{
    miqp__lowrank *e = (miqp__lowrank *)state;
    miqp__driver *d = &e->driver;
    if (!miqp__solve_node(e, node) || miqp__stopped(d->s))
        return;
    if (e->node.N == 1)
        miqp__visit_point(e);
    else if (miqp__is_cut_off(d) || miqp__is_out_of_digits(e))
        miqp__prune(d, MIQP__BY_BOUND);
    else if (d->bound >= miqp__node_cutoff(e)) /* the solution pool has its best point */
        miqp__prune(d, MIQP__BY_ENUMERATION);
    else
        miqp__lowrank_branch(e);
}

/* [SECTION lowrank engine] ------------------------------------------------------------------------
 *
 * The layout and the record. The engine takes any model whose box is finite.
 */

enum {
    MIQP__ROW_PLACES_PER_VARIABLE = 12, /* more inequalities than that are seldom active */
    MIQP__MOST_ROW_PLACES = 40000,      /* with the variables', a place fits 16 bits */
    MIQP__POOL_CUTS_PER_VARIABLE = 32,  /* and two for each row: its range, and a gap in that */
    MIQP__WARM_SLOTS = 48,
    MIQP__NODES_PER_VARIABLE = 128 /* with these, the engine takes 13 MB at n = 120 */
};

/* Floats for the kernels. A pack that straddles two cache lines loads at half the speed. */
static float *miqp__take_floats(miqp__arena *arena, int rows, int columns)
{
    const size_t line = 64, spare = MIQP__FLOAT_BYTES > 16 ? line : 0;
    char *at = (char *)MIQP__TAKE(arena, float, rows, columns);
    (void)MIQP__TAKE(arena, char, spare, 1);
    return (float *)(void *)(at && spare ? at + (0 - (uintptr_t)at) % line : at);
}

/* Sets the capacities that the layouts below read. */
static void miqp__choose_capacities(miqp__lowrank *e, const miqp_options *options)
{
    int n = e->model->n;
    int rows = miqp__imin(e->model->m,
                          miqp__imin(MIQP__ROW_PLACES_PER_VARIABLE * n, MIQP__MOST_ROW_PLACES));
    e->node.most_places = n + 1 + rows;
    e->iterate.most_rank = miqp__rank_for(n, 4);
    e->cuts.capacity =
        options->cut_pool ? options->cut_pool : MIQP__POOL_CUTS_PER_VARIABLE * (n + 1) + 2 * rows;
    e->cuts.hash_count = 64;
    while (e->cuts.hash_count < 4 * e->cuts.capacity) /* so that few hashes displace another */
        e->cuts.hash_count *= 2;
}

/* The parts that a proof reads. */
static void miqp__proof_layout(miqp__lowrank *e, miqp__arena *arena)
{
    const miqp__model *model = e->model;
    int n = model->n, m = model->m, N = n + 1, equalities = miqp__imin(m, n);

    miqp__lowrank_node *node = &e->node;
    node->mid = miqp__take_reals(arena, n + m, 1);
    node->radius = miqp__take_reals(arena, n + m, 1);
    node->place = miqp__take_ints(arena, n + m);
    node->is_integral = MIQP__TAKE(arena, unsigned char, n + m, 1);
    node->is_constrained = MIQP__TAKE(arena, unsigned char, n, 1);
    node->item = miqp__take_ints(arena, node->most_places);
    node->is_two_valued = MIQP__TAKE(arena, unsigned char, node->most_places, 1);
    node->C = miqp__take_reals(arena, N, N);

    miqp__lowrank_rows *rows = &e->rows;
    rows->first_term = miqp__take_ints(arena, m + 1);
    rows->terms = MIQP__TAKE(arena, miqp__term,
                             (size_t)model->term_count + (size_t)(model->entry_count + m), 1);
    rows->error = miqp__take_reals(arena, m, 1);
    rows->basis = miqp__take_reals(arena, equalities, N);
    rows->basis_error = miqp__take_reals(arena, equalities, 1);
    rows->quadratic = MIQP__TAKE(arena, miqp__lowrank_quadratic, model->quadratic_row_count, 1);

    e->cuts.pool = MIQP__TAKE(arena, miqp__cut, e->cuts.capacity, 1);
    e->cuts.hashes = MIQP__TAKE(arena, uint32_t, e->cuts.hash_count, 1);

    miqp__lowrank_proof *proof = &e->proof;
    int form_entries = 1 + MIQP__MOST_ATOMS * (m ? N : 1);
    proof->y = miqp__take_reals(arena, N, 1);
    proof->S = miqp__take_reals(arena, N, N);
    proof->W = miqp__take_reals(arena, equalities, N);
    proof->shift_shares = miqp__take_reals(arena, N, 1);
    proof->L = miqp__take_reals(arena, n, n);
    proof->centre = miqp__take_reals(arena, n, 1);
    proof->inverse_diagonal = miqp__take_reals(arena, n, 1);
    proof->form_index = miqp__take_ints(arena, form_entries);
    proof->form_value = miqp__take_reals(arena, form_entries, 1);
}

static void miqp__iterate_layout(miqp__lowrank *e, miqp__arena *arena)
{
    const miqp__model *model = e->model;
    miqp__lowrank_iterate *it = &e->iterate;
    int N = model->n + 1, places = e->node.most_places, rank = it->most_rank;
    it->U = miqp__take_floats(arena, N, rank);
    it->V = miqp__take_floats(arena, places, rank);
    it->diagonal_slack = MIQP__TAKE(arena, float, places, 1);

    it->cost = miqp__take_floats(arena, N, N);
    it->constant_diagonal = MIQP__TAKE(arena, float, N, 1);
    it->lagrangian_cost = miqp__take_floats(arena, model->quadratic_row_count ? N : 0, N);
    it->barrier_basis = miqp__take_floats(arena, rank, miqp__padded(N + rank));
    it->last_residuals = miqp__take_reals(arena, miqp__imin(model->m, model->n), 1);

    it->gradient = miqp__take_floats(arena, places, rank);
    it->slack_weight = MIQP__TAKE(arena, float, places, 1);
    it->sphere_multiplier = MIQP__TAKE(arena, float, N, 1);

    it->direction = miqp__take_floats(arena, N, rank);
    it->trial = miqp__take_floats(arena, N, rank);
    it->trial_gradient = miqp__take_floats(arena, places, rank);
    it->steps = miqp__take_floats(arena, MIQP__LBFGS_PAIRS * N, rank);
    it->changes = miqp__take_floats(arena, MIQP__LBFGS_PAIRS * N, rank);
    it->step_length = 0.5f; /* cautious, until a step has measured the curvature */

    it->objective_curvature = MIQP__TAKE(arena, float, N, 1);
    it->inverse_curvature = MIQP__TAKE(arena, float, places, 1);
    it->curvature = MIQP__TAKE(arena, float, places, 1);
}

/* Separation, rounding, and the scratch. */
static void miqp__separation_layout(miqp__lowrank *e, miqp__arena *arena)
{
    const miqp__model *model = e->model;
    int n = model->n, N = n + 1, rank = e->iterate.most_rank;
    int atoms = miqp__padded(miqp__imax(2 * (n + miqp__most_listed_rows(model)), N));

    miqp__lowrank_separation *sep = &e->separation;
    sep->atom_place = miqp__take_ints(arena, atoms);
    sep->width = MIQP__TAKE(arena, float, atoms, 1);
    sep->mean = miqp__take_floats(arena, atoms, 1);
    sep->variance = MIQP__TAKE(arena, float, atoms, 1);
    sep->first_atom = miqp__take_ints(arena, e->node.most_places);
    sep->eligible_variance = miqp__take_floats(arena, atoms, 1);
    sep->sum_covariance = miqp__take_floats(arena, atoms, 1);
    sep->scanned = miqp__take_floats(arena, atoms, 1);
    sep->lane_least = miqp__take_floats(arena, MIQP__WIDTH, 1);
    sep->candidates = MIQP__TAKE(arena, miqp__candidate, miqp__most_candidates(model), 1);
    sep->candidate_score = miqp__take_reals(arena, miqp__most_candidates(model), 1);
    sep->candidate_order = miqp__take_ints(arena, miqp__most_candidates(model));
    sep->row_score = miqp__take_reals(arena, model->m, 1);
    sep->row_order = miqp__take_ints(arena, model->m);

    e->rounding.x = miqp__take_reals(arena, n, 1);
    e->rounding.gradient = miqp__take_reals(arena, n, 1);
    e->rounding.tabu_until = miqp__take_ints(arena, n);

    e->scratch.reals = miqp__take_reals(arena, N, 1);
    e->scratch.floats = miqp__take_floats(arena, miqp__imax(N, rank), 1);
    e->scratch.factor = miqp__take_floats(arena, atoms, rank);
    e->scratch.gram = miqp__take_floats(arena, atoms, atoms);
    e->scratch.panel = miqp__take_floats(arena, miqp__imax(N, rank), MIQP__PANEL);
}

/* All but the heuristics, whose layout has a stand-in of its own. */
MIQP__NOINLINE static void miqp__lowrank_own_layout(void *state, const miqp__model *model,
                                                    const miqp_options *options, miqp__arena *arena)
{
    miqp__lowrank stand_in, *e = MIQP__STATE(miqp__lowrank, state, stand_in);
    e->model = model;
    miqp__choose_capacities(e, options);
    miqp__proof_layout(e, arena);
    miqp__iterate_layout(e, arena);
    miqp__separation_layout(e, arena);

    /* The tree. However small the options want it, it has room for a long dive. */
    miqp__arena snapshot = miqp__arena_in(NULL, 0);
    miqp__snapshot_layout(e, &snapshot);
    miqp__tree_size size = {MIQP__NODES_PER_VARIABLE * model->n, MIQP__WARM_SLOTS, snapshot.used,
                            model->m + 1, 16 * model->n + 256};
    miqp__driver_layout(&e->driver, model, options, arena, size);
    e->spare_snapshot = MIQP__TAKE(arena, char, snapshot.used, 1);
}

static void miqp__lowrank_layout(void *state, const miqp__model *model, const miqp_options *options,
                                 miqp__arena *arena)
{
    miqp__lowrank_own_layout(state, model, options, arena);
    miqp__heuristics *heuristics =
        miqp__has_constraints(model) ? miqp__heuristics_layout(model, arena) : NULL;
    if (state)
        ((miqp__lowrank *)state)->rounding.heuristics = heuristics;
}

/* Sets is_integral and is_constrained. Returns 0 if the box is not finite. */
static int miqp__classify_items(miqp__lowrank *e)
{
    e->s = e->driver.s;
    const miqp__model *model = e->model = e->s->model;
    unsigned char *is_integral = e->node.is_integral, *is_constrained = e->node.is_constrained;
    int n = model->n;
    for (int i = 0; i < n; i++) {
        if (!miqp__is_finite(model->upper[i] - model->lower[i]))
            return miqp__stop_at(e->s, MIQP_UNSUPPORTED, "a variable needs finite bounds", i, -1);
        is_integral[i] = model->is_integer[i];
        is_constrained[i] = 0;
    }

    /* A row is integral if all its variables and coefficients are. */
    for (int k = 0; k < model->m; k++) {
        int all_integers = 1;
        miqp__row row = miqp__row_of(&model->A, k);
        for (int t = 0; t < row.count; t++) {
            miqp_real a = miqp__entry(row, t);
            is_constrained[row.index[t]] = 1;
            all_integers &= model->is_integer[row.index[t]] && a == miqp__floor(a);
        }
        for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++)
            all_integers &= model->terms[t].value == miqp__floor(model->terms[t].value);
        is_integral[n + k] = (unsigned char)all_integers;
    }

    for (int k = 0; k < model->sos_count; k++)
        for (int a = 0; a < model->sos[k].count; a++)
            is_constrained[model->sos[k].variables[a]] = 1;
    return 1;
}

static void miqp__lowrank_search(void *state, miqp__search *s)
{
    miqp__lowrank *e = (miqp__lowrank *)state;
    miqp__open_tree(&e->driver, s);
    if (miqp__classify_items(e))
        miqp__branch_and_bound(&e->driver);
}

static void miqp__lowrank_root_bound(void *state, miqp__search *s)
{
    miqp__lowrank *e = (miqp__lowrank *)state;
    miqp__driver *d = &e->driver;
    miqp__open_tree(d, s);
    const miqp__node *root = miqp__classify_items(e) ? miqp__select_node(d) : NULL;
    if (!root || !miqp__count_node(s))
        return;
    int is_solved = miqp__solve_node(e, root);
    s->open_bound = d->is_undecided ? d->bound : MIQP__INF;
    if (is_solved && !miqp__stopped(s)) {
        miqp__draw_mean(e);
        miqp__report_bound(s, d->bound, e->rounding.x);
    }
}

static inline void miqp__lowrank_join(void *state, const void *first)
{
    (void)first;
    miqp__classify_items((miqp__lowrank *)state);
}

static const miqp__engine miqp__lowrank_engine = {MIQP_LOWRANK,
                                                  sizeof(miqp__lowrank),
                                                  MIQP__STARTS_AFRESH,
                                                  miqp__refuses_nothing,
                                                  miqp__lowrank_layout,
                                                  miqp__lowrank_search,
                                                  miqp__lowrank_root_bound,
                                                  miqp__lowrank_visit,
                                                  MIQP__FOR_THREADS(miqp__lowrank_join)};

#else
MIQP__ABSENT_ENGINE(miqp__lowrank_engine, MIQP_LOWRANK, MIQP_NO_LOWRANK);
#endif

MIQP_DEF miqp_solver *miqp_lowrank_init(void *buffer, size_t size, const miqp_problem *problem,
                                        const miqp_options *options, miqp_result *report)
{
    return miqp__solver_init(buffer, size, problem, options, report, &miqp__lowrank_engine);
}

#ifndef MIQP_NO_SDP

/* [SECTION sdp data] ----------------------------------------------------------------------------
 *
 *     minimise <A_0, X>   subject to   <A_k, X> = b_k for k = 1..m,   X positive semidefinite
 *     maximise b'y        subject to   Z = A_0 - sum y_k A_k positive semidefinite
 *
 * As <A_0, X> - b'y = <X, Z> >= 0, every such y proves a bound. Vectors count from 0, and with
 * y_0 = -1, Z = -sum y_k A_k. Matrices are stored block after block, and a linear variable is a
 * block of order 1. Each A_k is a sum of pieces that lie in one block each: a list of entries, or a
 * product of two sparse vectors, which is never multiplied out.
 *
 *     miqp__sdp_layout, then any number of times:
 *     miqp__sdp_clear
 *     miqp__sdp_block, _constraint, _entry and _product, in any order
 *     miqp__sdp_solve
 */

typedef struct {
    int matrix, block;
    int first, count; /* its terms */
    int u_count; /* 0 for entries; else weight (uv' + vu') / 2, with v = u if no terms are left */
    miqp_real weight;
} miqp__piece;

/* <A_k, X> for one k, as a proof gathers it piece by piece. */
typedef struct {
    miqp__sum value;
    miqp_real error; /* bounds the error of the value */
    miqp_real size;  /* the sum of all |entries| of D A_k D, which is at least its norm */
    int terms;
} miqp__measure;

/* The most that a problem may have. */
typedef struct {
    size_t m, blocks, order, cells; /* of the largest block, and the sum of all orders squared */
    size_t pieces, terms;
    int has_rays; /* room to prove a ray, or an X */
} miqp__sdp_size;

typedef struct miqp__sdp {
    int m, block_count, piece_count, term_count;
    int *order, *start;  /* of each block; start[block_count] is the length of a matrix */
    miqp__piece *pieces; /* `sorted` lists them by block, and the costly ones last in each */
    int *sorted, *key, *tally;
    miqp__term *terms;
    miqp_real *b, *doubt; /* the bound holds for any b_k within doubt[k] of this one */

    /* Aim for a gap of tolerance * max(floor, |offset + value|), or for a bound of `enough`. */
    miqp_real tolerance, floor, offset, enough;

    /* For a caller's own program: this proves what the iterate suggests, and reports progress. It
     * returns the status that is proven, or MIQP_UNSOLVED. Otherwise NULL. */
    miqp_status (*verify)(miqp__search *s, struct miqp__sdp *p, miqp_status suggested);
    int is_exact; /* the gap must close on `upper` too */

    miqp_real bound, *proof;               /* the best proven bound, and its y */
    miqp_real value, violation, *solution; /* the best X: its objective and relative residual */
    miqp_real upper;                       /* proven: some exactly feasible X is as good */
    miqp_real *X, *Z, *y, *dX, *dZ, *dy;   /* the iterate and the step */
    miqp_real *W, *residual;               /* inverse(Z); Z(y) - Z */
    miqp_real *target, *schur;             /* see miqp__sdp_direction */
    miqp_real *missing;                    /* b - A(X) */
    miqp_real *norm, *spare, *left, *right, *margin; /* |A_k|; the rest is scratch */
    miqp_real estimate;                              /* the last b'y, proven or not */
    miqp_real X_unit;                                /* the size of X that the data suggest */
    miqp_real raise;                                 /* of the diagonal of M, relative */
    miqp__measure *measures;
    int is_dual_feasible, *slot;
} miqp__sdp;

static void miqp__sdp_layout(miqp__sdp *p, miqp__arena *arena, miqp__sdp_size size)
{
    const size_t most_rows = 46000, most = INT_MAX / 4; /* indices are ints */
    miqp_real **vectors[] = {&p->b,  &p->doubt, &p->proof, &p->y,
                             &p->dy, &p->norm,  &p->spare, &p->missing};
    miqp_real **matrices[] = {&p->solution, &p->X,        &p->Z,      &p->dX,   &p->dZ,
                              &p->W,        &p->residual, &p->target, &p->left, &p->right};
    if (size.m > most_rows || size.cells > most || size.pieces > most || size.terms > most)
        (void)MIQP__TAKE(arena, int, SIZE_MAX, 1);
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = MIQP__TAKE(arena, miqp_real, size.m + 1, 1);
    for (size_t k = 0; k < sizeof matrices / sizeof *matrices; k++)
        *matrices[k] = MIQP__TAKE(arena, miqp_real, size.cells, 1);
    p->schur = MIQP__TAKE(arena, miqp_real, size.m, size.m);
    p->margin = MIQP__TAKE(arena, miqp_real, size.order, 1);
    p->measures = MIQP__TAKE(arena, miqp__measure, size.has_rays ? size.m + 1 : 0, 1);
    p->slot = MIQP__TAKE(arena, int, size.order, 1);
    p->order = MIQP__TAKE(arena, int, size.blocks, 1);
    p->start = MIQP__TAKE(arena, int, size.blocks + 1, 1);
    p->tally = MIQP__TAKE(arena, int, 2 * size.blocks + size.m + 2, 1);
    p->pieces = MIQP__TAKE(arena, miqp__piece, size.pieces, 1);
    p->sorted = MIQP__TAKE(arena, int, size.pieces, 1);
    p->key = MIQP__TAKE(arena, int, size.pieces, 1);
    p->terms = MIQP__TAKE(arena, miqp__term, size.terms, 1);
}

static void miqp__sdp_clear(miqp__sdp *p)
{
    p->m = p->block_count = p->piece_count = p->term_count = p->start[0] = p->is_exact = 0;
    p->verify = NULL;
    p->b[0] = p->doubt[0] = p->offset = 0;
    p->tolerance = MIQP__TOLERANCE / 100;
    p->floor = 1;
    p->enough = MIQP__INF;
}

/* Each returns the number of what it adds: blocks count from 0, and constraints from 1. */
static int miqp__sdp_block(miqp__sdp *p, int order)
{
    p->order[p->block_count] = order;
    p->start[p->block_count + 1] = p->start[p->block_count] + order * order;
    return p->block_count++;
}

static int miqp__sdp_constraint(miqp__sdp *p, miqp_real b)
{
    p->b[++p->m] = b;
    p->doubt[p->m] = 0;
    return p->m;
}

/* Adds to both (i, j) and (j, i). A run of entries of one matrix and block makes one piece. */
static void miqp__sdp_entry(miqp__sdp *p, int matrix, int block, int i, int j, miqp_real value)
{
    miqp__piece fresh = {matrix, block, p->term_count, 0, 0, 1};
    miqp__term term = {miqp__imin(i, j), miqp__imax(i, j), value};
    const miqp__piece *last = p->piece_count ? &p->pieces[p->piece_count - 1] : &fresh;
    if (value == 0)
        return;
    MIQP_ASSERT(p->pieces && p->terms);
    if (p->piece_count == 0 || last->matrix != matrix || last->block != block || last->u_count)
        p->pieces[p->piece_count++] = fresh;
    p->pieces[p->piece_count - 1].count++;
    p->terms[p->term_count++] = term;
}

static int miqp__sdp_vector(miqp__sdp *p, const miqp_real *u, int n)
{
    int first = p->term_count;
    for (int i = 0; i < n; i++) {
        miqp__term term = {i, i, u[i]};
        if (u[i] != 0)
            p->terms[p->term_count++] = term;
    }
    return p->term_count - first;
}

/* Adds weight (uv' + vu') / 2 in a block of order 2 or more. If v is u, the piece has rank one. */
static void miqp__sdp_product(miqp__sdp *p, int matrix, int block, miqp_real weight,
                              const miqp_real *u, const miqp_real *v)
{
    miqp__piece piece = {matrix, block, p->term_count, 0, 0, weight};
    piece.u_count = miqp__sdp_vector(p, u, p->order[block]);
    piece.count = piece.u_count + (v == u ? 0 : miqp__sdp_vector(p, v, p->order[block]));
    if (piece.u_count && (v == u || piece.count > piece.u_count))
        p->pieces[p->piece_count++] = piece;
}

typedef struct {
    const miqp__term *at, *end;
} miqp__span;

/* Factor 0 of a product is u, and factor 1 is v. */
static inline miqp__span miqp__piece_factor(const miqp__sdp *p, const miqp__piece *piece, int which)
{
    const miqp__term *first = p->terms + piece->first;
    miqp__span u = {first, first + piece->u_count}, v = {u.end, first + piece->count};
    return which && v.at < v.end ? v : u;
}

static inline miqp_real miqp__span_dot(miqp__span u, const miqp_real *x)
{
    miqp_real sum = 0;
    for (; u.at < u.end; u.at++)
        sum += u.at->value * x[u.at->i];
    return sum;
}

/* a' piece b */
static inline miqp_real miqp__piece_form(const miqp__sdp *p, const miqp__piece *piece,
                                         const miqp_real *a, const miqp_real *b)
{
    miqp_real sum = 0;
    if (!piece->u_count) {
        for (const miqp__term *t = p->terms + piece->first, *end = t + piece->count; t < end; t++)
            sum += t->value * (a[t->i] * b[t->j] + (t->i == t->j ? 0 : a[t->j] * b[t->i]));
        return sum;
    }
    miqp__span u = miqp__piece_factor(p, piece, 0), v = miqp__piece_factor(p, piece, 1);
    sum = miqp__span_dot(u, a) * miqp__span_dot(v, b);
    if (u.at != v.at)
        sum = (sum + miqp__span_dot(v, a) * miqp__span_dot(u, b)) / 2;
    return piece->weight * sum;
}

/* <piece, G> for one block G, which need not be symmetric. */
static miqp_real miqp__piece_inner(const miqp__sdp *p, const miqp__piece *piece, const miqp_real *G)
{
    int n = p->order[piece->block];
    miqp_real sum = 0;
    if (!piece->u_count) {
        for (const miqp__term *t = p->terms + piece->first, *end = t + piece->count; t < end; t++)
            sum += t->value * (G[t->i * n + t->j] + (t->i == t->j ? 0 : G[t->j * n + t->i]));
        return sum;
    }
    int rank = piece->count > piece->u_count ? 2 : 1;
    for (int r = 0; r < rank; r++)
        for (miqp__span u = miqp__piece_factor(p, piece, r); u.at < u.end; u.at++)
            sum += u.at->value * miqp__span_dot(miqp__piece_factor(p, piece, !r), G + u.at->i * n);
    return piece->weight * sum / MIQP__R(rank);
}

static inline long long miqp__piece_cost(const miqp__piece *piece)
{
    return (long long)piece->count * (piece->u_count + 2);
}

/* out_k = <A_k, G> */
static void miqp__sdp_apply(miqp__search *s, const miqp__sdp *p, const miqp_real *G, miqp_real *out)
{
    miqp__fill(out, 0, p->m + 1);
    for (const miqp__piece *piece = p->pieces; piece < p->pieces + p->piece_count; piece++)
        if (miqp__charge(s, miqp__piece_cost(piece)))
            out[piece->matrix] += miqp__piece_inner(p, piece, G + p->start[piece->block]);
}

/* Adds to (i, j) and (j, i). Twice the unit roundoff of each sum, and sixteen times that of each
 * term, which also covers a few roundings in the data, go to the margins of both rows. */
static inline void miqp__add_mirrored(miqp_real *S, int n, int i, int j, miqp_real term,
                                      miqp_real *margin)
{
    S[j * n + i] = S[i * n + j] += term;
    if (margin) {
        miqp_real error = MIQP__EPSILON * (miqp__abs(S[i * n + j]) + 8 * miqp__abs(term));
        margin[i] += error;
        margin[j] += i == j ? 0 : error;
    }
}

/* S += factor * piece, for one block S. */
static void miqp__piece_add(const miqp__sdp *p, const miqp__piece *piece, miqp_real factor,
                            miqp_real *S, miqp_real *margin)
{
    int n = p->order[piece->block];
    if (!piece->u_count) {
        for (const miqp__term *t = p->terms + piece->first, *end = t + piece->count; t < end; t++)
            miqp__add_mirrored(S, n, t->i, t->j, factor * t->value, margin);
        return;
    }
    for (miqp__span u = miqp__piece_factor(p, piece, 0); u.at < u.end; u.at++) {
        miqp_real scale = factor * piece->weight * u.at->value;
        for (miqp__span v = miqp__piece_factor(p, piece, 1); v.at < v.end; v.at++)
            miqp__add_mirrored(S, n, u.at->i, v.at->i,
                               scale * v.at->value / (u.at->i == v.at->i ? 1 : 2), margin);
    }
}

/* S -= sum y_k A_k */
static void miqp__sdp_subtract(miqp__search *s, const miqp__sdp *p, const miqp_real *y,
                               miqp_real *S)
{
    for (const miqp__piece *piece = p->pieces; piece < p->pieces + p->piece_count; piece++)
        if (y[piece->matrix] != 0 && miqp__charge(s, miqp__piece_cost(piece)))
            miqp__piece_add(p, piece, -y[piece->matrix], S + p->start[piece->block], NULL);
}

/* Sorts 0..count-1, or the items of `from` if that is not NULL, by their keys, which lie below
 * `range`. Ties keep their order, and the items of key k end at tally[k]. */
static void miqp__bucket(int *to, const int *from, const int *key, int count, int *tally, int range)
{
    memset(tally, 0, (size_t)(range + 1) * sizeof *tally);
    for (int k = 0; k < count; k++)
        tally[key[k] + 1]++;
    for (int k = 0; k < range; k++)
        tally[k + 1] += tally[k];
    for (int k = 0; k < count; k++)
        to[tally[key[from ? from[k] : k]]++] = from ? from[k] : k;
}

/* Where a block's pieces begin in `sorted`. */
static inline int miqp__sdp_first(const miqp__sdp *p, int block)
{
    return block ? p->tally[2 * block - 1] : 0;
}

/* [SECTION sdp newton] --------------------------------------------------------------------------
 *
 * The central path is XZ = mu I. With W = inverse(Z), Newton's step towards it is that of Helmberg,
 * Rendl, Vanderbei and Wolkowicz, "An interior-point method for semidefinite programming":
 *
 *     dZ = residual - sum dy_k A_k          dX = mu W - X - symmetric part of W dZ X
 *
 * and <A_k, X + dX> = b_k leaves m equations in dy, with the Schur matrix M_kl = <A_k, X A_l W>.
 * Building M is cheap because X A_l W is a sum of few outer products: one for each row that A_l
 * touches, one if it has rank one, and two if it is a product.
 */

/* Fills rows of `left` and `right` whose outer products add up to X piece W. Returns how many. */
static int miqp__piece_image(miqp__sdp *p, const miqp__piece *piece)
{
    int n = p->order[piece->block], rank = 0;
    const miqp_real *X = p->X + p->start[piece->block], *W = p->W + p->start[piece->block];
    if (piece->u_count) {
        rank = piece->count > piece->u_count ? 2 : 1;
        miqp__fill(p->left, 0, rank * n);
        miqp__fill(p->right, 0, rank * n);
        for (int r = 0; r < rank; r++)
            for (miqp__span u = miqp__piece_factor(p, piece, r); u.at < u.end; u.at++) {
                miqp__axpy(p->left + r * n, u.at->value, X + u.at->i * n, n);
                miqp__axpy(p->right + (rank - 1 - r) * n,
                           u.at->value * piece->weight / MIQP__R(rank), W + u.at->i * n, n);
            }
        return rank;
    }
    for (int i = 0; i < n; i++)
        p->slot[i] = -1;
    for (const miqp__term *t = p->terms + piece->first, *end = t + piece->count; t < end; t++)
        for (int mirror = 0; mirror <= (t->i != t->j); mirror++) {
            int i = mirror ? t->j : t->i, j = mirror ? t->i : t->j;
            if (p->slot[i] < 0) {
                p->slot[i] = rank++;
                miqp__copy(p->left + p->slot[i] * n, X + i * n, n);
                miqp__fill(p->right + p->slot[i] * n, 0, n);
            }
            miqp__axpy(p->right + p->slot[i] * n, t->value, W + j * n, n);
        }
    return rank;
}

/* Adds to M_kl and M_lk, of which the lower triangle is kept. */
static inline void miqp__schur_add(miqp__sdp *p, const miqp__piece *a, const miqp__piece *b,
                                   miqp_real value)
{
    int k = miqp__imax(a->matrix, b->matrix) - 1, l = miqp__imin(a->matrix, b->matrix) - 1;
    if (l >= 0)
        p->schur[k * p->m + l] += k == l && a != b ? 2 * value : value;
}

/* Pairs each piece of the block with those before it, through its image or the whole of X A W. */
static void miqp__schur_block(miqp__search *s, miqp__sdp *p, int block)
{
    int n = p->order[block], first = miqp__sdp_first(p, block);
    long long terms = 0, entries = 0;
    for (int at = first; at < miqp__sdp_first(p, block + 1); at++) {
        const miqp__piece *piece = &p->pieces[p->sorted[at]];
        if (piece->matrix == 0)
            continue;
        terms += piece->count + 2;
        entries += miqp__piece_cost(piece) / 2;
        int rank = miqp__piece_image(p, piece);
        int is_formed = (long long)n * n * (rank + 8) / 16 + entries < rank * terms;
        if (!miqp__charge(s, 2 * (is_formed ? entries : rank * terms) + 2LL * n * piece->count))
            return;
        if (is_formed) {
            miqp__shape shape = {n, n, rank, 0};
            miqp__fill(p->dX, 0, n * n);
            miqp__add_matrix_product(s, p->dX, n, 1, miqp__view_of(p->left, 1, n),
                                     miqp__view_of(p->right, n, 1), shape);
        }
        for (int before = first; before <= at; before++) {
            const miqp__piece *other = &p->pieces[p->sorted[before]];
            if (other->matrix == 0)
                continue;
            miqp_real value = is_formed ? miqp__piece_inner(p, other, p->dX) : 0;
            for (int r = 0; !is_formed && r < rank; r++)
                value += miqp__piece_form(p, other, p->left + r * n, p->right + r * n);
            miqp__schur_add(p, piece, other, value);
        }
    }
}

/* A linear variable that is in many constraints adds x/z times the square of its column. */
static void miqp__schur_column(miqp__search *s, miqp__sdp *p, int block)
{
    const miqp_real one = 1, ratio = p->X[p->start[block]] * p->W[p->start[block]];
    miqp_real *column = p->spare;
    miqp__fill(column, 0, p->m + 1);
    for (int at = miqp__sdp_first(p, block); at < miqp__sdp_first(p, block + 1); at++) {
        const miqp__piece *piece = &p->pieces[p->sorted[at]];
        column[piece->matrix] += miqp__piece_inner(p, piece, &one);
    }
    for (int k = 1; k <= p->m; k++)
        if (column[k] != 0 && miqp__charge(s, k))
            miqp__axpy(p->schur + (k - 1) * p->m, ratio * column[k], column + 1, k);
}

/* Builds the lower triangle of M. */
static void miqp__sdp_schur(miqp__search *s, miqp__sdp *p)
{
    for (int k = 0; k < p->m && miqp__charge(s, k); k++)
        miqp__fill(p->schur + k * p->m, 0, k + 1);
    for (int block = 0; block < p->block_count; block++) {
        int pieces = miqp__sdp_first(p, block + 1) - miqp__sdp_first(p, block);
        if (p->order[block] == 1 && 8 * pieces > p->m)
            miqp__schur_column(s, p, block);
        else
            miqp__schur_block(s, p, block);
    }
}

/* Computes W and the factor of M. Returns 0 if rounding has ruined either. Dependent constraints,
 * and the last iterations, make M singular: then its diagonal is raised until it has a factor. */
static int miqp__sdp_factor(miqp__search *s, miqp__sdp *p)
{
    for (int block = 0; block < p->block_count; block++) {
        int n = p->order[block], at = p->start[block];
        if (!miqp__copy_or_clear(s, p->left, p->Z + at, n * n) || !miqp__factor(s, p->left, n))
            return 0;
        if (n == 1)
            p->W[at] = 1 / p->Z[at];
        else
            miqp__invert(s, p->W + at, p->left, p->right, n);
    }
    for (; p->raise < MIQP__R(0.01) && !miqp__stopped(s); p->raise = 4 * p->raise + MIQP__EPSILON) {
        miqp__sdp_schur(s, p);
        for (int k = 0; k < p->m && !miqp__stopped(s); k++) {
            miqp_real *diagonal = &p->schur[k * p->m + k];
            *diagonal = *diagonal == 0 ? MIQP__EPSILON : miqp__abs(*diagonal) * (1 + p->raise);
        }
        if (!miqp__stopped(s) && miqp__factor(s, p->schur, p->m))
            return 1;
    }
    return 0;
}

/* S -= the symmetric part of W A B, block by block. */
static void miqp__sdp_sandwich(miqp__search *s, miqp__sdp *p, miqp_real *S, const miqp_real *A,
                               const miqp_real *B)
{
    for (int block = 0; block < p->block_count; block++) {
        int n = p->order[block], at = p->start[block];
        if (n == 1) {
            S[at] -= p->W[at] * A[at] * B[at];
            continue;
        }
        miqp__copy_or_clear(s, p->left, NULL, n * n);
        miqp__add_square_product(s, p->left, 1, A + at, B + at, n);
        miqp__add_square_product(s, S + at, -1, p->W + at, p->left, n);
        if (miqp__charge(s, n * n))
            miqp__symmetrise(S + at, S + at, MIQP__R(0.5), n);
    }
}

/* About how much a residual of the constraints can change the objective. */
static miqp_real miqp__sdp_harm(const miqp__sdp *p, const miqp_real *residual)
{
    miqp_real harm = 0;
    for (int k = 1; k <= p->m; k++)
        harm += miqp__abs(residual[k]) * (miqp__abs(p->y[k]) + p->norm[0] / p->norm[k]);
    return harm;
}

/* Finds the step that leaves the part `kept` of b - A(X). On entry `target` is what X + dX would be
 * if dy were 0. Further passes win back the digits that an ill-conditioned M loses. */
static void miqp__sdp_direction(miqp__search *s, miqp__sdp *p, miqp_real kept, int passes)
{
    int cells = p->start[p->block_count], m = p->m;
    miqp_real *rest = p->spare, before = MIQP__INF;
    miqp_real harmless = p->is_exact ? 0 : miqp__dot(p->X, p->Z, cells) / 1000;
    miqp__fill(p->dy, 0, m + 1);
    if (!miqp__copy_or_clear(s, p->dX, p->target, cells) ||
        !miqp__copy_or_clear(s, p->dZ, p->residual, cells))
        return;
    for (int pass = 0; pass < passes && miqp__charge(s, (long long)m * m + 8LL * cells); pass++) {
        miqp__sdp_apply(s, p, p->dX, rest);
        for (int k = 0; k <= m; k++)
            rest[k] = k ? p->b[k] - kept * p->missing[k] - rest[k] : 0;
        miqp_real harm = miqp__sdp_harm(p, rest);
        if (pass > 0 && !(harm > harmless && harm < before))
            break;
        before = harm;
        miqp__solve_lower(p->schur, m, m, rest + 1);
        miqp__solve_transposed(p->schur, m, m, rest + 1);
        miqp__axpy(p->dy, 1, rest, m + 1);
        miqp__fill(p->right, 0, cells);
        miqp__sdp_subtract(s, p, rest, p->right);
        miqp__axpy(p->dZ, 1, p->right, cells);
        miqp__sdp_sandwich(s, p, p->dX, p->right, p->X);
    }
    miqp__axpy(p->dX, -1, p->X, cells);
}

static int miqp__stays_definite(miqp__search *s, miqp_real *scratch, const miqp_real *S,
                                const miqp_real *dS, miqp_real step, int n)
{
    for (int i = 0; i < n; i++) {
        miqp__copy(scratch + i * n, S + i * n, i + 1);
        miqp__axpy(scratch + i * n, step, dS + i * n, i + 1);
    }
    return miqp__factor(s, scratch, n);
}

/* About the longest step up to `step` that keeps S + step dS semidefinite. A few trial factors cost
 * no more than an eigenvalue would. */
static miqp_real miqp__sdp_step(miqp__search *s, miqp__sdp *p, const miqp_real *S,
                                const miqp_real *dS, miqp_real step, int bisections)
{
    const miqp_real shortest = MIQP__EPSILON;
    for (int block = 0; block < p->block_count; block++)
        for (int at = p->start[block]; at < p->start[block + 1]; at += p->order[block] + 1)
            if (S[at] + step * dS[at] < 0)
                step = -S[at] / dS[at];
    for (int block = 0; block < p->block_count && !miqp__stopped(s); block++) {
        int n = p->order[block], at = p->start[block];
        miqp_real too_long = step, shrink = MIQP__R(0.8);
        while (n > 1 && !miqp__stays_definite(s, p->left, S + at, dS + at, step, n)) {
            too_long = step;
            step *= shrink;
            shrink *= MIQP__R(0.8);
            if (!(step > shortest) || miqp__stopped(s))
                return 0;
        }
        for (int k = 0; k < bisections && step < too_long; k++) {
            miqp_real middle = (step + too_long) / 2;
            if (miqp__stays_definite(s, p->left, S + at, dS + at, middle, n))
                step = middle;
            else
                too_long = middle;
        }
    }
    return step;
}

/* [SECTION sdp proofs] --------------------------------------------------------------------------
 *
 * An iterate only suggests. Each claim is proven apart, with its rounding.
 *
 * A bound. Z(y) is semidefinite if it has a Cholesky factor after its diagonal has paid for every
 * error. With y_0 = 0 and b'y > 0, the same test proves a ray: then no X exists.
 *
 * A feasible X. An iterate misses the constraints by some r. Let D be about the root of its diagonal,
 * and G_kl = <D A_k D, D A_l D>. Then D E D makes up for r, for some E whose Frobenius norm is
 * rho = sqrt(r' inverse(G) r). If X - rho D^2 is semidefinite, the sum is exactly feasible, and its
 * objective is within rho |D A_0 D| of that of X. With b = 0 and a negative objective it is a ray:
 * then no y exists.
 */

/* Whether Z(y) is semidefinite. Each row gives up its margin, by Gershgorin's theorem, and the error
 * of the factorisation, which is at most n gamma Diag(Z). */
static int miqp__sdp_is_dual_feasible(miqp__search *s, miqp__sdp *p, const miqp_real *y)
{
    miqp_real *S = p->left;
    for (int block = 0; block < p->block_count; block++) {
        int n = p->order[block];
        if (!miqp__copy_or_clear(s, S, NULL, n * n))
            return 0;
        miqp__fill(p->margin, 0, n);
        for (int at = miqp__sdp_first(p, block); at < miqp__sdp_first(p, block + 1); at++) {
            const miqp__piece *piece = &p->pieces[p->sorted[at]];
            if (y[piece->matrix] != 0 && miqp__charge(s, miqp__piece_cost(piece)))
                miqp__piece_add(p, piece, -y[piece->matrix], S, p->margin);
        }

        miqp_real gamma = MIQP__R(0.55) * miqp__cholesky_error(n); /* a tenth to spare */
        for (int i = 0; i < n; i++) { /* an untouched row is exactly 0, and harmless */
            miqp_real *diagonal = &S[i * n + i];
            *diagonal -= p->margin[i] + MIQP__R(n) * gamma * miqp__abs(*diagonal);
            *diagonal = p->margin[i] == 0 && *diagonal == 0 ? 1 : *diagonal;
        }
        if (!miqp__factor(s, S, n))
            return 0;
    }
    return 1;
}

/* b'y, rounded down. */
static miqp_real miqp__sdp_dual_value(const miqp__sdp *p, const miqp_real *y)
{
    miqp__sum sum = {0, 0};
    miqp_real error = 0;
    for (int k = 1; k <= p->m; k++) {
        miqp__add_product(&sum, p->b[k], y[k]);
        error += miqp__abs(y[k]) * (4 * MIQP__EPSILON * miqp__abs(p->b[k]) + p->doubt[k]);
    }
    return miqp__total(sum) - error;
}

/* Takes y as the proof if it is a better one. Returns 0 if Z(y) is not proven semidefinite. */
static int miqp__sdp_prove(miqp__search *s, miqp__sdp *p, const miqp_real *y)
{
    miqp_real bound = miqp__sdp_dual_value(p, y);
    if (!(bound > p->bound && bound < MIQP__INF))
        return 1;
    if (!miqp__sdp_is_dual_feasible(s, p, y))
        return 0;
    p->bound = bound;
    miqp__copy(p->proof, y, p->m + 1);
    return 1;
}

/* Whether sum y_k A_k is 0 without any rounding, as it is for constraints that clash outright. */
static int miqp__sdp_cancels(miqp__sdp *p, const miqp_real *y)
{
    int cells = p->start[p->block_count], is_exact = 1;
    miqp__fill(p->left, 0, cells);
    for (const miqp__piece *piece = p->pieces; piece < p->pieces + p->piece_count; piece++) {
        miqp_real *S = p->left + p->start[piece->block];
        is_exact &= y[piece->matrix] == 0 || !piece->u_count;
        for (const miqp__term *t = p->terms + piece->first, *end = t + piece->count; t < end; t++) {
            miqp__sum sum = {S[t->i * p->order[piece->block] + t->j], 0};
            miqp__add_product(&sum, y[piece->matrix], t->value);
            S[t->i * p->order[piece->block] + t->j] = sum.value;
            is_exact &= sum.error == 0;
        }
    }
    return is_exact && miqp__largest(p->left, cells) == 0;
}

/* Whether a y that has grown huge points along a ray, which is then left in dy. Its entries that
 * have not grown may spoil a singular ray, so it is tried again rounded to a few digits. */
static int miqp__sdp_prove_dual_ray(miqp__search *s, miqp__sdp *p)
{
    const miqp_real grid = 5040; /* small fractions of it are integers */
    miqp_real largest = miqp__largest(p->y + 1, p->m), *ray = p->dy;
    for (int is_rounded = 0; is_rounded < 2; is_rounded++) {
        for (int k = 0; k <= p->m; k++)
            ray[k] = k == 0 ? 0 : is_rounded ? miqp__round(p->y[k] / largest * grid) : p->y[k];
        if (miqp__sdp_dual_value(p, ray) > 0 &&
            (miqp__sdp_cancels(p, ray) || miqp__sdp_is_dual_feasible(s, p, ray)))
            return 1;
    }
    return 0;
}

/* Adds weight X_ij, in one block whose D^2 is given. */
static void miqp__measure_entry(miqp__measure *to, const miqp_real *X, const miqp_real *D2, int n,
                                int i, int j, miqp_real weight, miqp_real relative_error)
{
    miqp__add_product(&to->value, weight, X[i * n + j]);
    to->terms++;
    to->error += relative_error * miqp__abs(weight * X[i * n + j]);
    to->size += miqp__abs(weight) * miqp__sqrt(D2[i * n + i]) * miqp__sqrt(D2[j * n + j]);
}

/* Entries are the caller's own, but a product stands for them only to within a few roundings. */
static void miqp__measure_piece(const miqp__sdp *p, const miqp__piece *piece, const miqp_real *X,
                                const miqp_real *D2, miqp__measure *to)
{
    int n = p->order[piece->block], at = p->start[piece->block];
    if (!piece->u_count) {
        for (const miqp__term *t = p->terms + piece->first, *end = t + piece->count; t < end; t++)
            miqp__measure_entry(to, X + at, D2 + at, n, t->i, t->j,
                                (t->i == t->j ? 1 : 2) * t->value,
                                miqp__sum_error(p->term_count) * miqp__sum_error(0));
        return;
    }
    for (miqp__span u = miqp__piece_factor(p, piece, 0); u.at < u.end; u.at++)
        for (miqp__span v = miqp__piece_factor(p, piece, 1); v.at < v.end; v.at++)
            miqp__measure_entry(to, X + at, D2 + at, n, u.at->i, v.at->i,
                                piece->weight * u.at->value * v.at->value, miqp__sum_error(0));
}

/* A bound on rho, given the residuals; infinite if G is not proven definite. With a share sigma of
 * its diagonal taken off, G has the factor L. So rho is at most |inverse(L) r|, plus the length of
 * the errors of r over the root of sigma Diag(G). */
static miqp_real miqp__sdp_distance(miqp__search *s, miqp__sdp *p, const miqp__measure *residual)
{
    const miqp_real spare = MIQP__R(1.25); /* for the solve with L, and for the sums of sizes */
    int m = p->m;
    miqp_real *r = p->spare;

    /* G_kl is a sum over the terms of two matrices, so it is off by gamma size_k size_l, and all of G
     * by m times that on its diagonal. Its factorisation adds m gamma Diag(G). */
    int most_terms = 0;
    for (int k = 1; k <= m; k++)
        most_terms = miqp__imax(residual[k].terms, most_terms);
    miqp_real error = MIQP__R(m) * miqp__sum_error(most_terms);
    miqp_real factor_error = MIQP__R(m) * miqp__cholesky_error(m), sigma = 64;
    while ((sigma /= 4096) > MIQP__EPSILON && !miqp__stopped(s)) {
        miqp_real squares = 0;
        miqp__sdp_schur(s, p);
        for (int k = 0; k < m; k++) {
            const miqp__measure *own = &residual[k + 1];
            miqp_real *diagonal = &p->schur[k * m + k];
            r[k] = miqp__total(own->value);
            if (own->size == 0 && r[k] != 0)
                return MIQP__INF;
            squares += own->size == 0 ? 0 : own->error * own->error / (sigma * *diagonal);
            *diagonal = own->size == 0 ? 1
                                       : *diagonal * (1 - sigma - factor_error) -
                                             error * own->size * own->size;
        }
        if (miqp__factor(s, p->schur, m)) {
            miqp__solve_lower(p->schur, m, m, r);
            return spare * (miqp__sqrt(miqp__dot(r, r, m)) + miqp__sqrt(squares));
        }
    }
    return MIQP__INF;
}

/* A value that some semidefinite X with <A_k, X> = share b_k does not exceed, or infinity. It starts
 * from the iterate, without the rows whose diagonal entry is at most `negligible`. */
static miqp_real miqp__sdp_prove_primal(miqp__search *s, miqp__sdp *p, miqp_real share,
                                        miqp_real negligible)
{
    int cells = p->start[p->block_count];
    miqp_real *iterate = p->X, *X = p->residual, *D2 = p->W;
    miqp__fill(D2, 0, cells);
    for (int block = 0; block < p->block_count; block++)
        for (int n = p->order[block], at = p->start[block], i = 0; i < n; i++) {
            if (iterate[at + i * n + i] > negligible)
                D2[at + i * n + i] = miqp__power_below(iterate[at + i * n + i]);
            for (int j = 0; j <= i; j++)
                X[at + i * n + j] = X[at + j * n + i] =
                    D2[at + i * n + i] > 0 && D2[at + j * n + j] > 0 ? iterate[at + i * n + j] : 0;
        }

    /* The objective and the residuals. G is the Schur matrix for X = W = D^2. */
    miqp__measure *measures = p->measures;
    memset(measures, 0, (size_t)(p->m + 1) * sizeof *measures);
    for (int k = 1; k <= p->m; k++)
        measures[k].value.value = -share * p->b[k];
    for (const miqp__piece *piece = p->pieces; piece < p->pieces + p->piece_count; piece++)
        if (miqp__charge(s, 8 * miqp__piece_cost(piece)))
            miqp__measure_piece(p, piece, X, D2, &measures[piece->matrix]);
    p->X = D2;
    miqp_real rho = miqp__sdp_distance(s, p, measures);
    p->X = iterate;

    /* X - rho D^2, which also pays for the error of its factorisation. */
    for (int block = 0; block < p->block_count; block++) {
        int n = p->order[block], at = p->start[block];
        for (int ii = at; ii < at + n * n; ii += n + 1)
            X[ii] = D2[ii] > 0
                        ? X[ii] * (1 - MIQP__R(n + 2) * miqp__cholesky_error(n)) - rho * D2[ii]
                        : 1;
        if (!miqp__factor(s, X + at, n))
            return MIQP__INF;
    }
    miqp_real value = miqp__total(measures[0].value);
    return value + 2 * (MIQP__EPSILON * miqp__abs(value) + measures[0].error) +
           rho * measures[0].size;
}

/* Whether an X that has grown huge points along a ray, with or without the rows that have not. */
static int miqp__sdp_prove_primal_ray(miqp__search *s, miqp__sdp *p)
{
    miqp_real largest = miqp__largest(p->X, p->start[p->block_count]);
    return miqp__sdp_prove_primal(s, p, 0, 0) < 0 ||
           miqp__sdp_prove_primal(s, p, 0, miqp__sqrt(MIQP__TOLERANCE) * largest) < 0;
}

/* [SECTION sdp solver] --------------------------------------------------------------------------
 *
 * Mehrotra's predictor-corrector method, from multiples of I that need not be feasible. The
 * predictor aims at mu = 0. How far it gets sets the mu of the corrector, which also makes up for
 * the product dZ dX that Newton's method drops. The best X and the best proven y are kept apart
 * from the iterate, so a stop or a stall loses nothing.
 */

enum {
    MIQP__SDP_ITERATIONS = 150, /* sound problems take 10 to 40 */
    MIQP__SDP_PATIENCE = 32,    /* iterations without progress that make a stall; 4 near the end */
    MIQP__SDP_PASSES = 4        /* over the corrector's equations */
};

/* Scaled by the largest value, so that the squares neither overflow nor vanish. */
static miqp_real miqp__span_norm(miqp__span u)
{
    miqp_real largest = 0, squares = 0;
    for (const miqp__term *t = u.at; t < u.end; t++)
        largest = miqp__max(miqp__abs(t->value), largest);
    for (const miqp__term *t = u.at; t < u.end; t++)
        squares += t->value / largest * (t->value / largest);
    return largest * miqp__sqrt(squares);
}

/* A list of entries has no u, so it is all of factor 1. */
static miqp_real miqp__piece_norm(const miqp__sdp *p, const miqp__piece *piece)
{
    miqp_real norm = miqp__abs(piece->weight) * miqp__span_norm(miqp__piece_factor(p, piece, 1));
    return piece->u_count ? norm * miqp__span_norm(miqp__piece_factor(p, piece, 0)) : norm;
}

/* libm's hypot and pow would link errno, which is writable data. */
static miqp_real miqp__hypot(miqp_real a, miqp_real b)
{
    miqp_real large = miqp__max(a, b), ratio = large > 0 ? miqp__min(a, b) / large : 0;
    return large * miqp__sqrt(1 + ratio * ratio);
}

/* For a small exponent that is not negative, by its binary digits. */
static miqp_real miqp__pow(miqp_real base, miqp_real exponent)
{
    miqp_real power = 1;
    while (exponent > 0) {
        if (exponent >= 1) {
            power *= base;
            exponent -= 1;
        } else {
            base = miqp__sqrt(base);
            exponent *= 2;
        }
    }
    return power;
}

static void miqp__sdp_prepare(miqp__sdp *p)
{
    miqp__fill(p->norm, 0, p->m + 1);
    for (int k = 0; k < p->piece_count; k++) {
        const miqp__piece *piece = &p->pieces[k];
        p->key[k] = 2 * piece->block + (piece->count > p->order[piece->block]);
        p->norm[piece->matrix] = miqp__hypot(p->norm[piece->matrix], miqp__piece_norm(p, piece));
    }
    miqp__bucket(p->sorted, NULL, p->key, p->piece_count, p->tally, 2 * p->block_count);
    p->X_unit = 0;
    for (int k = 0; k <= p->m; k++) {
        p->norm[k] = p->norm[k] > 0 ? p->norm[k] : 1;
        p->X_unit = miqp__max(miqp__abs(p->b[k]) / p->norm[k], p->X_unit);
    }
    p->X_unit = p->X_unit > 0 ? p->X_unit : 1;
    miqp__fill(p->proof, 0, p->m + 1);
    p->bound = -MIQP__INF;
    p->value = p->violation = p->upper = MIQP__INF;
}

/* Well inside both cones, at the sizes that the data suggest. */
static void miqp__sdp_start(miqp__search *s, miqp__sdp *p, miqp_real dual_size)
{
    miqp__copy_or_clear(s, p->X, NULL, p->start[p->block_count]);
    miqp__copy_or_clear(s, p->Z, NULL, p->start[p->block_count]);
    for (int block = 0; block < p->block_count; block++)
        for (int at = p->start[block]; at < p->start[block + 1]; at += p->order[block] + 1) {
            p->X[at] = 10 * p->X_unit;
            p->Z[at] = dual_size * p->norm[0];
        }
    miqp__fill(p->y, 0, p->m + 1);
    p->y[0] = -1;
    p->is_dual_feasible = 0;
    p->raise = 0;
}

/* One predictor and one corrector. Returns 0 if no step could be taken. */
static int miqp__sdp_iterate(miqp__search *s, miqp__sdp *p, miqp_real lag)
{
    int cells = p->start[p->block_count], order = 0;
    for (int block = 0; block < p->block_count; block++)
        order += p->order[block];
    if (!miqp__copy_or_clear(s, p->residual, NULL, cells) ||
        !miqp__copy_or_clear(s, p->target, NULL, cells) || !miqp__sdp_factor(s, p))
        return 0;
    if (!p->is_dual_feasible) {
        miqp__sdp_subtract(s, p, p->y, p->residual);
        miqp__axpy(p->residual, -1, p->Z, cells);
        miqp__sdp_sandwich(s, p, p->target, p->residual, p->X);
    }
    miqp__sdp_direction(s, p, 0, 1);
    if (miqp__stopped(s))
        return 0;
    miqp_real primal = miqp__sdp_step(s, p, p->X, p->dX, 1, 1);
    miqp_real dual = miqp__sdp_step(s, p, p->Z, p->dZ, 1, 1), shorter = miqp__min(primal, dual);
    miqp_real gap = miqp__dot(p->X, p->Z, cells);
    miqp_real predicted = gap + primal * miqp__dot(p->dX, p->Z, cells) +
                          dual * miqp__dot(p->X, p->dZ, cells) +
                          primal * dual * miqp__dot(p->dX, p->dZ, cells);

    /* Short steps mean that the boundary is near: then centre more, and keep further from it. */
    miqp_real ratio = miqp__clamp(predicted / gap, 0, 1);
    miqp_real centring = miqp__pow(ratio, miqp__max(3 * shorter * shorter, 1));
    miqp_real reach = MIQP__R(0.9) + MIQP__R(0.09) * shorter;
    miqp__axpy(p->target, centring * gap / MIQP__R(order), p->W, cells);
    miqp__sdp_sandwich(s, p, p->target, p->dZ, p->dX);
    /* If no X is definite, y grows as the residual shrinks: so a harmless one follows mu. */
    miqp_real kept = centring * miqp__min(lag * gap / miqp__sdp_harm(p, p->missing), 1);
    miqp__sdp_direction(s, p, lag > 0 ? kept : 0, MIQP__SDP_PASSES);
    primal = miqp__sdp_step(s, p, p->X, p->dX, 1 / reach, 2);
    dual = miqp__sdp_step(s, p, p->Z, p->dZ, 1 / reach, 2);
    if (miqp__stopped(s) || !(primal + dual > 0))
        return 0;
    p->is_dual_feasible |= dual == 1 / reach;
    dual = dual == 1 / reach ? 1 : reach * dual;
    miqp__axpy(p->X, reach * primal, p->dX, cells);
    miqp__axpy(p->y, dual, p->dy, p->m + 1);
    miqp__axpy(p->Z, dual, p->dZ, cells);
    if (p->is_dual_feasible) { /* afresh, so that rounding cannot pile up */
        miqp__fill(p->Z, 0, cells);
        miqp__sdp_subtract(s, p, p->y, p->Z);
    }
    return 1;
}

/* The larger of the relative gap and the relative residual. */
static miqp_real miqp__sdp_error(const miqp__sdp *p, miqp_real value, miqp_real violation,
                                 miqp_real bound)
{
    miqp_real gap = miqp__abs(value - bound) / miqp__max(p->floor, miqp__abs(p->offset + value));
    return miqp__max(violation, gap);
}

static int miqp__sdp_lacks_upper(const miqp__search *s, const miqp__sdp *p)
{
    return p->is_exact &&
           !(p->upper < MIQP__INF && miqp__sdp_error(p, p->upper, 0, p->bound) <= s->options->gap);
}

/* Keeps what is good in the iterate. Returns a status if it looks like a ray: one so long that any
 * feasible X, or y, would be out of all proportion to the data. */
static miqp_status miqp__sdp_review(miqp__search *s, miqp__sdp *p, miqp_real *error)
{
    const miqp_real huge = 100 / MIQP__TOLERANCE;
    int cells = p->start[p->block_count];
    miqp_real violation = 0, image = 0, estimate = miqp__dot(p->b, p->y, p->m + 1);
    int is_proven = miqp__sdp_prove(s, p, p->y);
    p->estimate = estimate;
    miqp__sdp_apply(s, p, p->X, p->spare);
    miqp_real value = p->spare[0];
    for (int k = 1; k <= p->m; k++) {
        p->missing[k] = p->b[k] - p->spare[k];
        violation = miqp__max(miqp__abs(p->missing[k]) / p->norm[k] / p->X_unit, violation);
        image = miqp__max(miqp__abs(p->spare[k]) / p->norm[k], image);
    }
    *error = miqp__sdp_error(p, value, violation, estimate);
    if (miqp__stopped(s) || !miqp__is_finite(value + estimate))
        return MIQP_NUMERICAL;
    miqp_real reference = is_proven ? p->bound : miqp__max(estimate, p->bound);
    int is_primal_ray = -value > huge * p->norm[0] * image && p->bound == -MIQP__INF;
    int is_better = !(miqp__sdp_error(p, value, violation, reference) >=
                      miqp__sdp_error(p, p->value, p->violation, reference));
    if ((p->violation > MIQP__TOLERANCE ? violation < p->violation
                                        : is_better && violation <= MIQP__TOLERANCE)) {
        p->value = value;
        p->violation = violation;
        miqp__copy(p->solution, p->X, cells);
    }
    if (is_primal_ray)
        return MIQP_UNBOUNDED;
    int is_dual_ray = estimate > huge * p->norm[0] * p->X_unit && p->violation > MIQP__TOLERANCE;
    return is_dual_ray ? MIQP_INFEASIBLE : MIQP_UNSOLVED;
}

/* Follows the path from one start, and keeps the best of earlier runs. */
static miqp_status miqp__sdp_follow(miqp__search *s, miqp__sdp *p, miqp_real dual_size,
                                    miqp_real lag)
{
    miqp_real error = 0, least_error = MIQP__INF;
    miqp__sdp_start(s, p, dual_size);
    for (int iteration = 0, idle = 0; iteration < MIQP__SDP_ITERATIONS; iteration++) {
        miqp_status status = miqp__sdp_review(s, p, &error);
        if (p->verify)
            status = p->verify(s, p, status);
        if (p->bound > -MIQP__INF && p->bound >= p->enough)
            return MIQP_CUTOFF;
        if (status == MIQP_INFEASIBLE || status == MIQP_UNBOUNDED)
            return status;
        if (miqp__sdp_error(p, p->value, p->violation, p->bound) <= p->tolerance)
            return miqp__sdp_lacks_upper(s, p) ? MIQP_NUMERICAL : MIQP_OPTIMAL;
        /* Far from the end, the error may stand still while <X, Z> falls or a ray grows. */
        int is_early = least_error > miqp__sqrt(MIQP__TOLERANCE);
        idle = error < MIQP__R(0.9) * least_error ? 0 : idle + (is_early ? 1 : 8);
        least_error = miqp__min(error, least_error);
        if (status != MIQP_UNSOLVED || idle > MIQP__SDP_PATIENCE || error < p->tolerance / 100 ||
            (p->verify && !miqp__count_node(s)) || !miqp__sdp_iterate(s, p, lag))
            break;
    }
    /* The last y may be too near the boundary to be proven: approach it from one that was. */
    for (int halving = 0; halving < 8 && p->bound > -MIQP__INF; halving++) {
        for (int k = 0; k <= p->m; k++)
            p->dy[k] = (p->proof[k] + p->y[k]) / 2;
        if (!miqp__sdp_prove(s, p, p->dy))
            miqp__copy(p->y, p->dy, p->m + 1);
    }
    return MIQP_NUMERICAL;
}

/* Returns MIQP_OPTIMAL, MIQP_CUTOFF once the bound is `enough`, MIQP_INFEASIBLE or MIQP_UNBOUNDED
 * for a ray, which without `verify` is evidence and no proof, or MIQP_NUMERICAL after a stall or a
 * stop. In every case `bound` is proven. A stall far from the tolerance is met by a second run, from
 * further out. A proof of X wants the residual gone early, so then it lags in the second run only. */
static miqp_status miqp__sdp_solve(miqp__search *s, miqp__sdp *p)
{
    miqp__sdp_prepare(p);
    miqp_status status = miqp__sdp_follow(s, p, 10, p->is_exact ? 0 : 1);
    miqp_real error = miqp__min(miqp__sdp_error(p, p->value, p->violation, p->estimate),
                                miqp__sdp_error(p, p->value, p->violation, p->bound));
    if (status == MIQP_NUMERICAL && !miqp__stopped(s) &&
        !(error <= 100 * p->tolerance && p->bound > -MIQP__INF && !miqp__sdp_lacks_upper(s, p)))
        status = miqp__sdp_follow(s, p, 100, p->is_exact ? 1 : 0);
    return status;
}

/* [SECTION sdp entry point] ---------------------------------------------------------------------
 *
 * A caller's semidefinite program: check it, scale it, group its entries, and notice pieces of rank
 * one. The method starts from a multiple of I, which suits only rows of X of like size. So it solves
 * for X_ij / (d_i d_j), with powers of two d that even out the constraints (Ruiz's equilibration).
 */

static int miqp__check_sdp_entries(miqp_result *result, const miqp_sdp_problem *q)
{
    for (int k = 0; k < q->entry_count; k++) {
        const miqp_sdp_entry *entry = &q->entries[k];
        if (entry->matrix < 0 || entry->matrix > q->m)
            return miqp__set_status(result, MIQP_INVALID_VALUE, "entries names no matrix", k);
        if (entry->block < 0 || entry->block >= q->block_count)
            return miqp__set_status(result, MIQP_INVALID_VALUE, "entries names no block", k);
        int size = q->block_sizes[entry->block];
        if (entry->i < 0 || entry->j < 0 ||
            miqp__imax(entry->i, entry->j) >= miqp__imax(size, -size))
            return miqp__set_status(result, MIQP_INVALID_VALUE, "entries lies outside its block",
                                    k);
        if (size < 0 && entry->i != entry->j)
            return miqp__set_status(result, MIQP_INVALID_VALUE,
                                    "entries lies off the diagonal of a diagonal block", k);
        if (!miqp__is_finite(entry->value))
            return miqp__set_status(result, MIQP_NOT_FINITE, "entries has a NaN or infinite value",
                                    k);
    }
    return 1;
}

static int miqp__check_sdp(miqp_result *result, const miqp_sdp_problem *q, miqp__sdp_size *size)
{
    const int most = INT_MAX / 4;
    if (!q)
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "the problem is NULL", -1);
    if (q->m < 0 || q->entry_count < 0 || q->block_count < 1)
        return miqp__set_status(result, MIQP_INVALID_SIZE,
                                "m or entry_count is negative, or there is no block", -1);
    if (!q->block_sizes || (q->entry_count && !q->entries))
        return miqp__set_status(result, MIQP_MISSING_ARRAY, "block_sizes or entries is NULL", -1);
    memset(size, 0, sizeof *size);
    size->m = (size_t)q->m;
    size->order = 1;
    size->has_rays = 1;
    size->pieces = size->terms = (size_t)q->entry_count;
    for (int block = 0; block < q->block_count; block++) {
        int n = q->block_sizes[block];
        if (n == 0 || n > MIQP__MOST_VARIABLES || n < -most || size->cells > (size_t)most)
            return miqp__set_status(result, MIQP_INVALID_SIZE,
                                    "block_sizes has a size that is 0 or too large", block);
        size->blocks += (size_t)(n < 0 ? -n : 1);
        size->cells += (size_t)(n < 0 ? -n : n * n);
        size->order = (size_t)miqp__imax(n, (int)size->order);
    }
    return miqp__check_finite(result, q->b, q->m, "b has a NaN or infinite entry") &&
           miqp__check_sdp_entries(result, q);
}

/* If the last piece is u u' / u_i for its first row u, within rounding, stores it as that. */
static void miqp__notice_rank_one(miqp__sdp *p)
{
    const miqp__piece piece = p->pieces[p->piece_count - 1];
    const miqp__term *terms = p->terms + piece.first;
    int n = p->order[piece.block], row = terms[0].i, support = 0;
    miqp_real *u = p->margin, *is_seen = p->left;
    if (piece.u_count || piece.count < 3 || piece.matrix == 0)
        return;
    miqp__fill(u, 0, n);
    for (const miqp__term *t = terms; t < terms + piece.count; t++)
        if (t->i == row || t->j == row) {
            u[t->i + t->j - row] = t->value;
            p->slot[t->i + t->j - row] = support++;
        }
    if (support > n || support * (support + 1) / 2 != piece.count || u[row] == 0)
        return;
    miqp__fill(is_seen, 0, support * support);
    for (const miqp__term *t = terms; t < terms + piece.count; t++) {
        miqp_real missed = miqp__abs(u[t->i] / u[row] * u[t->j] - t->value);
        if (!(missed <= 2 * MIQP__EPSILON * miqp__abs(t->value)) ||
            is_seen[p->slot[t->i] * support + p->slot[t->j]]++ > 0)
            return;
    }
    p->piece_count--;
    p->term_count = piece.first;
    miqp__sdp_product(p, piece.matrix, piece.block, 1 / u[row], u, u);
}

/* Where the caller's entries go. */
typedef struct {
    int *first_block; /* ours, for each of the caller's blocks */
    int *first_row;   /* in d, likewise */
    int *grouped;     /* the entries, by matrix and block */
    miqp_real *d;
} miqp__sdp_map;

static void miqp__sdp_map_layout(miqp__sdp_map *map, miqp__arena *arena, miqp__sdp_size size)
{
    map->first_block = MIQP__TAKE(arena, int, size.blocks, 1);
    map->first_row = MIQP__TAKE(arena, int, size.blocks + 1, 1);
    map->grouped = MIQP__TAKE(arena, int, size.terms, 1);
    map->d = MIQP__TAKE(arena, miqp_real, size.cells, 1);
}

static inline miqp_real miqp__scaled_entry(const miqp__sdp_map *map, const miqp_sdp_entry *e)
{
    const miqp_real *d = map->d + map->first_row[e->block];
    return e->value * d[e->i] * d[e->j];
}

static void miqp__equilibrate(miqp__sdp *p, const miqp_sdp_problem *q, miqp__sdp_map *map)
{
    const int rounds = 8;
    const miqp_real tolerated = 256, most = 1 / MIQP__EPSILON; /* imbalance; d, against overflow */
    miqp_real *of_matrix = p->spare, *of_row = p->left;        /* the largest entries */
    int rows = map->first_row[q->block_count];
    miqp__fill(map->d, 1, rows);
    for (int round = 0; round < rounds; round++) {
        miqp__fill(of_matrix, 0, q->m + 1);
        miqp__fill(of_row, 0, rows);
        for (int pass = 0; pass < 2; pass++)
            for (const miqp_sdp_entry *e = q->entries; e < q->entries + q->entry_count; e++) {
                miqp_real size = miqp__abs(miqp__scaled_entry(map, e));
                miqp_real *own = of_row + map->first_row[e->block];
                of_matrix[e->matrix] = miqp__max(size, of_matrix[e->matrix]);
                if (pass == 1 && e->matrix > 0) {
                    own[e->i] = miqp__max(size / of_matrix[e->matrix], own[e->i]);
                    own[e->j] = miqp__max(size / of_matrix[e->matrix], own[e->j]);
                }
            }
        for (int i = 0; i < rows; i++)
            if (of_row[i] > 0 && of_row[i] < 1 / tolerated && map->d[i] < most)
                map->d[i] *= miqp__power_below(miqp__min(1 / miqp__sqrt(of_row[i]), most));
    }
}

static void miqp__load_sdp(miqp__sdp *p, const miqp_sdp_problem *q, miqp__sdp_map *map)
{
    int *first_block = map->first_block, *grouped = map->grouped;
    map->first_row[0] = 0;
    miqp__sdp_clear(p);
    for (int k = 0; k < q->m; k++)
        miqp__sdp_constraint(p, q->b ? q->b[k] : 0);
    for (int block = 0; block < q->block_count; block++) {
        first_block[block] = miqp__sdp_block(p, miqp__imax(q->block_sizes[block], 1));
        for (int i = -1; i > q->block_sizes[block]; i--)
            miqp__sdp_block(p, 1);
        map->first_row[block + 1] =
            map->first_row[block] + miqp__imax(q->block_sizes[block], -q->block_sizes[block]);
    }
    miqp__equilibrate(p, q, map);

    for (int k = 0; k < q->entry_count; k++)
        p->key[k] = q->entries[k].block;
    miqp__bucket(p->sorted, NULL, p->key, q->entry_count, p->tally, q->block_count);
    for (int k = 0; k < q->entry_count; k++)
        p->key[k] = q->entries[k].matrix;
    miqp__bucket(grouped, p->sorted, p->key, q->entry_count, p->tally, q->m + 1);
    for (int k = 0; k < q->entry_count; k++) {
        miqp_sdp_entry e = q->entries[grouped[k]];
        const miqp_sdp_entry *next = k + 1 < q->entry_count ? &q->entries[grouped[k + 1]] : NULL;
        int skip = q->block_sizes[e.block] < 0 ? e.i : 0;
        miqp__sdp_entry(p, e.matrix, first_block[e.block] + skip, e.i - skip, e.j - skip,
                        (q->maximize && e.matrix == 0 ? -1 : 1) * miqp__scaled_entry(map, &e));
        if (p->piece_count && (!next || next->matrix != e.matrix || next->block != e.block))
            miqp__notice_rank_one(p);
    }
}

static void miqp__unscale_solution(miqp_real *X, const miqp_real *scaled, const miqp_sdp_problem *q,
                                   const miqp__sdp_map *map)
{
    for (int block = 0; block < q->block_count; block++) {
        const miqp_real *d = map->d + map->first_row[block];
        int n = q->block_sizes[block];
        for (int k = 0; k < (n < 0 ? -n : n * n); k++)
            *X++ = *scaled++ * d[n < 0 ? k : k / n] * d[n < 0 ? k : k % n];
    }
}

static miqp_status miqp__verify_sdp(miqp__search *s, miqp__sdp *p, miqp_status suggested)
{
    const miqp_real worth_trying = 1000; /* times the gap: a later X may be too near the boundary */
    s->open_bound = p->bound;
    if (suggested == MIQP_INFEASIBLE)
        return miqp__sdp_prove_dual_ray(s, p) ? suggested : MIQP_UNSOLVED;
    if (suggested == MIQP_UNBOUNDED && miqp__sdp_prove_primal_ray(s, p)) {
        miqp__copy(p->solution, p->X, p->start[p->block_count]);
        return suggested;
    }
    if (miqp__sdp_lacks_upper(s, p) &&
        miqp__sdp_error(p, p->value, p->violation, p->estimate) <= worth_trying * s->options->gap)
        p->upper = miqp__min(miqp__sdp_prove_primal(s, p, 1, 0), p->upper);
    return suggested == MIQP_NUMERICAL ? suggested : MIQP_UNSOLVED;
}

/* Aims at a hundredth of the gap, as the last digits are cheap, but settles for the gap. */
static void miqp__run_sdp(miqp__search *s, miqp__sdp *p)
{
    miqp_result *result = &s->result;
    miqp_real size = 0;
    for (int k = 0; k < p->piece_count; k++)
        size += p->pieces[k].matrix == 0 ? miqp__piece_norm(p, &p->pieces[k]) : 0;
    p->floor = s->gap_floor = size > 0 ? miqp__min(size, 1) : 1;
    p->tolerance = miqp__min(s->options->gap / 100, MIQP__TOLERANCE);
    p->verify = miqp__verify_sdp;
    miqp__fill(p->solution, 0, p->start[p->block_count]);
    miqp_status status = miqp__sdp_solve(s, p);
    s->open_bound = status == MIQP_INFEASIBLE && p->bound > -MIQP__INF ? MIQP__INF : p->bound;
    miqp__update_result(s);

    miqp_real value = p->is_exact ? p->upper : p->value;
    result->found = status != MIQP_UNBOUNDED && status != MIQP_INFEASIBLE &&
                    p->violation <= MIQP__TOLERANCE && value < MIQP__INF;
    if (result->found) {
        result->objective = s->objective_scale * value + 0;
        result->gap = miqp__sdp_error(p, value, 0, p->bound);
    }
    if (result->gap <= s->options->gap) {
        miqp__set_status(result, MIQP_OPTIMAL, "the optimum is proven", -1); /* limit or not */
    } else if (status == MIQP_INFEASIBLE) {
        miqp__stop(s, status, "no semidefinite matrix meets the constraints");
    } else if (status == MIQP_UNBOUNDED) {
        miqp__stop(s, status, "the dual is infeasible: the objective improves along a ray");
    } else {
        miqp__stop(s, MIQP_NUMERICAL,
                   p->bound == -MIQP__INF          ? "no strictly feasible y was found"
                   : p->is_exact && !result->found ? "no strictly feasible X was found"
                                                   : "the interior-point method stalled");
    }
}

MIQP_DEF miqp_result miqp_solve_sdp(const miqp_sdp_problem *problem, const miqp_options *options,
                                    miqp_real *X, miqp_real *y)
{
    miqp_options own;
    miqp__sdp_size size;
    miqp__sdp sdp;
    miqp__sdp_map map;
    miqp__search s;
    memset(&s, 0, sizeof s);
    s.result = miqp__blank_result();
    if (!miqp__check_sdp(&s.result, problem, &size) ||
        !miqp__check_options(&s.result, options, 0, &own))
        return s.result;
    miqp__open_search(&s, &own, miqp__now());
    s.objective_scale = problem->maximize ? -1 : 1;
    s.result.method = MIQP_SDP;
    s.result.objective *= s.objective_scale;
    s.result.bound *= s.objective_scale;
    miqp__arena arena = miqp__arena_in(NULL, 0);
    miqp__sdp_layout(&sdp, &arena, size);
    miqp__sdp_map_layout(&map, &arena, size);
    s.result.bytes = miqp__arena_bytes(&arena);
    if (s.result.bytes == SIZE_MAX)
        miqp__set_status(&s.result, MIQP_INVALID_SIZE, "the problem is too large to index", -1);
    void *memory = miqp__stopped(&s) ? NULL : miqp__acquire(options, &s.result);
    if (!memory)
        return s.result;

    arena = miqp__arena_in(memory, s.result.bytes);
    miqp__sdp_layout(&sdp, &arena, size);
    miqp__sdp_map_layout(&map, &arena, size);
    miqp__load_sdp(&sdp, problem, &map);
    sdp.is_exact = own.exact_sdp;
    miqp__run_sdp(&s, &sdp);
    if (X)
        miqp__unscale_solution(X, sdp.solution, problem, &map);
    for (int k = 0; y && k < sdp.m; k++)
        y[k] =
            s.objective_scale * (s.result.status == MIQP_INFEASIBLE ? sdp.dy : sdp.proof)[k + 1] +
            0;
    miqp__release(options, memory);
    return s.result;
}

/* [SECTION sdp lifting] -------------------------------------------------------------------------
 *
 * Every quadratic in x is linear in the matrix (1, x)(1, x)'. Asking only that this matrix be
 * semidefinite, and not that it have rank one, leaves a semidefinite program. Its solution is best
 * read as the mean and the covariance of a random x that meets each constraint on average.
 *
 * Domains and cuts enter as products of two affine forms that cannot be negative: a range gives
 * (x - lower)(upper - x), and a gap (a, b) in it gives (x - a)(x - b). A form is n + 1 numbers, its
 * constant first. The program is written in z, where x = centre + radius z, without the fixed
 * variables. Radii are powers of two, so that only sums are rounded, and those are compensated.
 */

typedef struct {
    miqp__search *s;
    miqp__sdp sdp;
    int is_continuous; /* forget integrality and holes */
    int is_linear; /* McCormick's inequalities in place of semidefiniteness; needs a finite box */
    const miqp_real *sphere; /* if set, x is as far from this point as the nearest integer one */

    /* The box, and after it the ranges of `direction_count` whole combinations of integers. */
    miqp_real *lower, *upper, *directions;
    int direction_count;

    /* Cut k says that the product of forms 2k and 2k + 1 is not negative. */
    int cut_count, cut_capacity, *cut_row;
    miqp_real *forms, *cut_weight, *multiplier;

    /* The answer. The bound is proven, and infinite if the box holds no feasible point. */
    miqp_real bound, *x, *covariance;

    int N, *place; /* the order of the matrix, and each variable's row in it; 0 if it is fixed */
    miqp_real *centre, *radius, *anchor, *u, *v, *zu, *zv;
    miqp__sum *slopes;
    int is_convex; /* if so, anchor starts as the minimiser of f over all space */
} miqp__lifted;

static void miqp__lifted_layout(miqp__lifted *l, const miqp__model *model, miqp__arena *arena,
                                int cuts, int directions)
{
    miqp_real **vectors[] = {&l->x, &l->centre, &l->radius, &l->anchor,
                             &l->u, &l->v,      &l->zu,     &l->zv};
    int n = model->n;
    size_t N = (size_t)n + 1;
    size_t long_rows = 2 * (size_t)model->m + (size_t)cuts + (size_t)directions + 1;
    size_t m = N + long_rows, long_terms = long_rows > INT_MAX / N ? INT_MAX : long_rows * N;
    miqp__sdp_size size = {m, m + 1, N, N * N + m, 3 * m + 1, SIZE_MAX, 0};
    if (long_terms < INT_MAX / 8 && (unsigned)model->term_count < INT_MAX / 8)
        size.terms = 2 * long_terms + N * (N + 8) / 2 + 2 * m + 2 * (size_t)model->term_count;
    memset(l, 0, sizeof *l);
    l->cut_capacity = cuts;
    miqp__sdp_layout(&l->sdp, arena, size);
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = miqp__take_reals(arena, n + 1, 1);
    l->lower = miqp__take_reals(arena, n + directions, 1);
    l->upper = miqp__take_reals(arena, n + directions, 1);
    l->directions = miqp__take_reals(arena, directions, n);
    l->forms = miqp__take_reals(arena, cuts, 2 * (n + 1));
    l->cut_weight = miqp__take_reals(arena, cuts, 1);
    l->multiplier = miqp__take_reals(arena, cuts, 1);
    l->cut_row = miqp__take_ints(arena, cuts);
    l->covariance = miqp__take_reals(arena, n, n);
    l->place = miqp__take_ints(arena, n);
    l->slopes = MIQP__TAKE(arena, miqp__sum, n, 1);
}

static inline miqp_real *miqp__cut_form(const miqp__lifted *l, int cut, int which)
{
    return l->forms + (2 * cut + which) * (l->s->model->n + 1);
}

/* Whether variable i is better centred on its anchor than on the middle of its range. */
static int miqp__is_wide(const miqp__lifted *l, int i)
{
    miqp_real width = l->upper[i] - l->lower[i];
    return !(width < MIQP__INF) ||
           (l->is_convex && !l->is_linear && width * width > 1 / miqp__sqrt(MIQP__TOLERANCE));
}

/* A wide integer is shifted so that its anchor lies in [0, 1], as Park and Boyd do. */
static void miqp__lift_box(miqp__lifted *l)
{
    const miqp__model *model = l->s->model;
    l->N = 1;
    for (int i = 0; i < model->n; i++) {
        miqp_real lower = l->lower[i], upper = l->upper[i], centre = lower / 2 + upper / 2;
        miqp_real reach = miqp__max(upper - centre, centre - lower);
        if (miqp__is_wide(l, i)) {
            centre = miqp__clamp(l->anchor[i], lower, upper);
            if (model->is_integer[i])
                centre = miqp__min(miqp__floor(centre), upper - 1) + MIQP__R(0.5);
            reach = MIQP__R(0.5);
        }
        l->place[i] = lower < upper ? l->N++ : 0;
        l->centre[i] = lower < upper ? centre : lower;
        l->radius[i] = lower < upper ? miqp__power_below(reach) : 0;
        l->radius[i] *= l->radius[i] < reach ? 2 : 1;
    }
}

/* Writes constant + more + a'x as a form in z. Returns the length of its linear part. */
static miqp_real miqp__lift_form(const miqp__lifted *l, miqp_real *z, const miqp_real *a,
                                 miqp_real constant, miqp_real more)
{
    miqp__sum sum = {constant, 0};
    miqp__add(&sum, more);
    for (int i = 0; i < l->s->model->n; i++) {
        z[l->place[i]] = a[i] * l->radius[i];
        if (a[i] != 0)
            miqp__add_product(&sum, a[i], l->centre[i]);
    }
    z[0] = miqp__total(sum);
    return miqp__sqrt(miqp__dot(z + 1, z + 1, l->N - 1));
}

/* Opens the constraint <A, Y> = b, or >= b. */
static int miqp__lift_constraint(miqp__sdp *p, miqp_real b, int is_equation)
{
    int k = miqp__sdp_constraint(p, b);
    if (!is_equation)
        miqp__sdp_entry(p, k, miqp__sdp_block(p, 1), 0, 0, -1);
    return k;
}

/* Asks that the product of forms u and v be 0, or not negative. Returns the weight that scales it
 * to about unit norm, or 0 if it is constant and left out. Parallel forms make a piece of rank one,
 * as (t + h)(t - h) = t^2 - h^2, unless t is so far from 0 that this cancels. */
static miqp_real miqp__lift_product(miqp__lifted *l, const miqp_real *u, const miqp_real *v,
                                    int is_equation)
{
    int n = l->s->model->n, is_same = 1, is_opposite = 1;
    for (int i = 1; i <= n; i++) {
        is_same &= u[i] == v[i];
        is_opposite &= u[i] == -v[i];
    }
    miqp__charge(l->s, 16LL * n);
    miqp_real sign = is_same ? 1 : -1, half = (u[0] - sign * v[0]) / 2;
    miqp_real length = miqp__lift_form(l, l->zu, u + 1, u[0] / 2, sign * v[0] / 2);
    if ((is_same || is_opposite) && length > 0 && miqp__abs(l->zu[0]) <= 4 * length) {
        miqp_real weight = 1 / miqp__max(miqp__dot(l->zu, l->zu, l->N), half * half);
        int k = miqp__lift_constraint(&l->sdp, sign * weight * half * half, is_equation);
        miqp__sdp_product(&l->sdp, k, 0, sign * weight, l->zu, l->zu);
        return weight;
    }
    length = miqp__lift_form(l, l->zu, u + 1, u[0], 0) + miqp__lift_form(l, l->zv, v + 1, v[0], 0);
    miqp_real weight =
        1 / miqp__sqrt(miqp__dot(l->zu, l->zu, l->N)) / miqp__sqrt(miqp__dot(l->zv, l->zv, l->N));
    if (!(length > 0 && weight > 0 && weight < MIQP__INF))
        return 0;
    int k = miqp__lift_constraint(&l->sdp, 0, is_equation);
    miqp__sdp_product(&l->sdp, k, 0, weight, l->zu, l->zv);
    return weight;
}

/* Asks that lower <= a'x <= upper, where a stands in l->u from index 1. */
static void miqp__lift_range(miqp__lifted *l, miqp_real lower, miqp_real upper, int is_two_valued)
{
    for (int i = 1; i <= l->s->model->n; i++) {
        l->v[i] = upper < MIQP__INF ? -l->u[i] : 0;
        l->u[i] = lower > -MIQP__INF ? l->u[i] : 0;
    }
    l->u[0] = lower > -MIQP__INF ? -lower : 1;
    l->v[0] = upper < MIQP__INF ? upper : 1;
    miqp__lift_product(l, l->u, l->v, is_two_valued);
}

static int miqp__has_two_values(const miqp__lifted *l, int i)
{
    const miqp__model *model = l->s->model;
    miqp_real lower = l->lower[i], upper = l->upper[i];
    if (l->is_continuous || !(upper - lower < MIQP__INF))
        return 0;
    const miqp__hole *hole = miqp__hole_at(model, i, lower / 2 + upper / 2);
    return hole ? hole->lower <= lower && hole->upper >= upper
                : model->is_integer[i] && upper - lower == 1;
}

/* Asks that sign * (row k - side) be 0, or not negative. Returns 0 if the row is constant and
 * fails. Its value at the centre may be off by the rounding of its parts, as may the caller's own
 * data. */
static int miqp__lift_row(miqp__lifted *l, int k, miqp_real sign, miqp_real side, int is_equation)
{
    const miqp__model *model = l->s->model;
    const miqp__term *first = model->terms + model->first_term[k];
    const miqp__term *end = model->terms + model->first_term[k + 1];
    miqp__sum value = {-side, 0};
    miqp_real size = miqp__abs(side), norm = 0, *slope = l->zu;
    for (int i = 0; i < model->n; i++) {
        miqp__sum start = {miqp__element(&model->A, k, i), 0};
        l->slopes[i] = start;
        miqp__add_product(&value, start.value, l->centre[i]);
        size += miqp__abs(start.value * l->centre[i]);
    }
    for (const miqp__term *t = first; t < end; t++) {
        miqp__add_product(&l->slopes[t->i], t->value, l->centre[t->j]);
        miqp__add_product(&l->slopes[t->j], t->value, l->centre[t->i]);
        miqp__add_product(&value, t->value * l->centre[t->i], l->centre[t->j]);
        size += miqp__abs(t->value * l->centre[t->i] * l->centre[t->j]);
        norm = miqp__max(miqp__abs(t->value * l->radius[t->i] * l->radius[t->j]), norm);
    }
    for (int i = 0; i < model->n; i++)
        slope[l->place[i]] = miqp__total(l->slopes[i]) * l->radius[i];
    slope[0] = 0;
    norm = miqp__max(miqp__largest(slope, l->N), norm);
    miqp__charge(l->s, 16 * (model->n + (end - first)));
    miqp_real room = sign * miqp__total(value),
              doubt = MIQP__EPSILON * size + miqp__side_error(model, k);
    if (norm == 0)
        return !((is_equation ? miqp__abs(room) : -room) > model->row_tolerance[k] + doubt);

    miqp_real weight = 1 / miqp__max(norm, is_equation ? 0 : room);
    int row = miqp__lift_constraint(&l->sdp, -weight * room, is_equation);
    l->sdp.doubt[row] = weight * doubt;
    miqp__fill(l->zv, 0, l->N);
    l->zv[0] = 1;
    miqp__sdp_product(&l->sdp, row, 0, sign * weight, l->zv, slope);
    for (const miqp__term *t = first; t < end; t++)
        miqp__sdp_entry(&l->sdp, row, 0, l->place[t->i], l->place[t->j],
                        sign * weight * t->value * l->radius[t->i] * l->radius[t->j] /
                            (t->i == t->j ? 1 : 2));
    return 1;
}

/* The sum over the integers of (x_i - sphere_i)^2 is at least that of the nearest integer point. */
static void miqp__lift_sphere(miqp__lifted *l)
{
    const miqp__model *model = l->s->model;
    miqp__sdp *p = &l->sdp;
    int k = miqp__lift_constraint(p, 0, 0);
    for (int i = 0; i < model->n; i++) {
        miqp_real nearest = l->sphere[i] - miqp__round(l->sphere[i]);
        miqp_real off = l->centre[i] - l->sphere[i];
        if (!model->is_integer[i])
            continue;
        p->b[k] += nearest * nearest - off * off;
        p->doubt[k] += MIQP__R(model->n + 4) * MIQP__EPSILON * (nearest * nearest + off * off);
        miqp__sdp_entry(p, k, 0, l->place[i], l->place[i], l->radius[i] * l->radius[i]);
        miqp__sdp_entry(p, k, 0, 0, l->place[i], l->radius[i] * off);
    }
}

/* Enters f less its value at the centre, which becomes the offset, rounded down. Returns how far f
 * can be from the offset within the box. */
static miqp_real miqp__lift_objective(miqp__lifted *l)
{
    const miqp__model *model = l->s->model;
    int n = model->n;
    miqp_real spread = 0, size = 0, *reach = l->u;
    for (int i = 0; i < n; i++)
        reach[i] = miqp__max(l->upper[i] - l->centre[i], l->centre[i] - l->lower[i]);
    for (int i = 0; i < n; i++) {
        const miqp_real *row = model->Q + i * n;
        if (!miqp__charge(l->s, 16LL * n))
            return MIQP__INF;
        for (int j = 0; j < n; j++) {
            size += miqp__abs(row[j] * l->centre[i] * l->centre[j]);
            spread += miqp__times(miqp__abs(row[j]) / 2, miqp__times(reach[i], reach[j]));
            if (j >= i)
                miqp__sdp_entry(&l->sdp, 0, 0, l->place[i], l->place[j],
                                row[j] * l->radius[i] * l->radius[j] / 2);
        }
        miqp_real slope = miqp__slope(model, l->centre, i);
        miqp__sdp_entry(&l->sdp, 0, 0, 0, l->place[i], slope * l->radius[i] / 2);
        spread += miqp__times(miqp__abs(slope), reach[i]);
        size += miqp__abs(model->c[i] * l->centre[i]);
    }
    miqp_real value = miqp__quadratic(model->Q, model->c, model->constant, l->centre, n);
    miqp_real error = miqp__cholesky_error(n);
    l->sdp.offset = value - 2 * MIQP__EPSILON * miqp__abs(value) - error * error * size;
    return spread * (1 + MIQP__R(n + 4) * error) + 2 * (value - l->sdp.offset);
}

/* A valid cut on one two-valued variable adds nothing, and would leave the program no interior. */
static int miqp__cut_is_implied(const miqp__lifted *l, int cut)
{
    const miqp_real *u = miqp__cut_form(l, cut, 0) + 1, *v = miqp__cut_form(l, cut, 1) + 1;
    int count = 0, last = 0;
    for (int i = 0; i < l->s->model->n; i++)
        if (l->place[i] && (u[i] != 0 || v[i] != 0)) {
            count++;
            last = i;
        }
    return count == 1 && miqp__has_two_values(l, last);
}

/* Enters all the constraints. Returns 0 if a row cannot be met. */
static int miqp__lift_constraints(miqp__lifted *l)
{
    const miqp__model *model = l->s->model;
    int n = model->n, is_possible = 1;
    miqp__sdp_entry(&l->sdp, miqp__sdp_constraint(&l->sdp, 1), 0, 0, 0, 1);
    for (int i = 0; i < n + l->direction_count && !miqp__stopped(l->s); i++) {
        miqp__fill(l->u, 0, n + 1);
        if (i < n)
            l->u[i + 1] = 1;
        else
            miqp__copy(l->u + 1, l->directions + (i - n) * n, n);
        miqp__lift_range(l, l->lower[i], l->upper[i],
                         i < n ? miqp__has_two_values(l, i) : l->upper[i] - l->lower[i] <= 1);
    }
    for (int k = 0; k < model->m && !miqp__stopped(l->s); k++) {
        miqp_real lower = model->row_lower[k], upper = model->row_upper[k];
        if (lower > -MIQP__INF)
            is_possible &= miqp__lift_row(l, k, 1, lower, lower == upper);
        if (upper < MIQP__INF && lower != upper)
            is_possible &= miqp__lift_row(l, k, -1, upper, 0);
    }
    for (int cut = 0; cut < l->cut_count; cut++) {
        const miqp_real *u = miqp__cut_form(l, cut, 0), *v = miqp__cut_form(l, cut, 1);
        int is_left_out = miqp__stopped(l->s) || miqp__cut_is_implied(l, cut);
        l->cut_weight[cut] = is_left_out ? 0 : miqp__lift_product(l, u, v, 0);
        l->cut_row[cut] = l->sdp.m;
    }
    if (l->sphere)
        miqp__lift_sphere(l);
    return is_possible;
}

/* [SECTION sdp relaxation] ----------------------------------------------------------------------
 *
 * The lifted program with the gaps of the domains is the relaxation of Buchheim and Wiegele,
 * "Semidefinite relaxations for non-convex quadratic mixed-integer programming", and on max-cut
 * that of Goemans and Williamson. An integer without bounds gets the one gap around the continuous
 * minimiser, as in Park and Boyd, "A semidefinite programming method for integer convex quadratic
 * minimization". Other gaps are added once they are violated.
 *
 *     miqp__lifted_layout, miqp__lifted_start, and then in any order:
 *     miqp__lifted_solve, miqp__lifted_cut, miqp__drop_slack_cuts, a change of the box
 */

enum { MIQP__DOMAIN_ROUNDS = 50, MIQP__RECENTRINGS = 3 };

/* Takes the model's box, and no cuts. */
static void miqp__lifted_start(miqp__lifted *l, miqp__search *s)
{
    const miqp__model *model = s->model;
    int n = model->n;
    l->s = s;
    miqp__copy(l->lower, model->lower, n);
    miqp__copy(l->upper, model->upper, n);
    l->cut_count = l->direction_count = 0;
    l->is_convex = miqp__copy_or_clear(l->s, l->covariance, model->Q, n * n) &&
                   miqp__factor(l->s, l->covariance, n);
    for (int i = 0; i < n && l->is_convex;
         i++) /* a pivot of mere rounding puts the anchor far off */
        l->is_convex = l->covariance[i * n + i] >
                       miqp__sqrt(16 * miqp__cholesky_error(n) * miqp__abs(model->Q[i * n + i]));
    miqp__fill(l->anchor, 0, n);
    if (l->is_convex) {
        miqp__axpy(l->anchor, -1, model->c, n);
        miqp__solve_lower(l->covariance, n, n, l->anchor);
        miqp__solve_transposed(l->covariance, n, n, l->anchor);
    }
}

/* Adds the cut that the product of two forms is not negative. Returns 0 if the pool is full. */
static int miqp__lifted_cut(miqp__lifted *l, const miqp_real *u, const miqp_real *v)
{
    if (l->cut_count == l->cut_capacity)
        return 0;
    miqp__copy(miqp__cut_form(l, l->cut_count, 0), u, l->s->model->n + 1);
    miqp__copy(miqp__cut_form(l, l->cut_count, 1), v, l->s->model->n + 1);
    l->multiplier[l->cut_count++] = 0;
    return 1;
}

/* The value of a product of two forms at the relaxed solution. */
static miqp_real miqp__cut_value(const miqp__lifted *l, const miqp_real *u, const miqp_real *v)
{
    int n = l->s->model->n;
    miqp_real value = (u[0] + miqp__dot(u + 1, l->x, n)) * (v[0] + miqp__dot(v + 1, l->x, n));
    for (int i = 0; i < n; i++)
        if (u[i + 1] != 0)
            value += u[i + 1] * miqp__dot(l->covariance + i * n, v + 1, n);
    return value;
}

/* Drops the cuts that the relaxed solution meets by more than `slack`, and keeps the order. */
static void miqp__drop_slack_cuts(miqp__lifted *l, miqp_real slack)
{
    int count = l->cut_count;
    l->cut_count = 0;
    for (int cut = 0; cut < count; cut++) {
        const miqp_real *u = miqp__cut_form(l, cut, 0), *v = miqp__cut_form(l, cut, 1);
        miqp_real multiplier = l->multiplier[cut];
        if (miqp__cut_value(l, u, v) <= slack && !miqp__cut_is_implied(l, cut) &&
            miqp__lifted_cut(l, u, v))
            l->multiplier[l->cut_count - 1] = multiplier;
    }
}

/* Adds sign (x_i - a)(x_j - b) >= 0, unless the pool has it. Returns whether it did. */
static int miqp__add_pair_cut(miqp__lifted *l, miqp_real sign, int i, miqp_real a, int j,
                              miqp_real b)
{
    int n = l->s->model->n;
    miqp_real *u = l->u, *v = l->v;
    miqp__fill(u, 0, n + 1);
    miqp__fill(v, 0, n + 1);
    u[0] = -sign * a;
    u[i + 1] = sign;
    v[0] = -b;
    v[j + 1] = 1;
    for (int cut = 0; cut < l->cut_count; cut++) {
        const miqp_real *old_u = miqp__cut_form(l, cut, 0), *old_v = miqp__cut_form(l, cut, 1);
        int is_same = old_u[i + 1] == sign;
        for (int k = 0; is_same && k <= n; k++)
            is_same = old_u[k] == u[k] && old_v[k] == v[k];
        if (is_same)
            return 0;
    }
    return miqp__lifted_cut(l, u, v);
}

/* Cuts off the gap of variable i that x lies in, if a variance this small cannot bridge it. */
static int miqp__add_gap_cut(miqp__lifted *l, int i, miqp_real x, miqp_real variance)
{
    const miqp__model *model = l->s->model;
    miqp_real below = miqp__value_below(model, i, x), above = miqp__value_above(model, i, x);
    miqp_real width = above - below, violation = (x - below) * (above - x) - variance;
    return !l->is_continuous && below >= l->lower[i] && above <= l->upper[i] &&
           violation > MIQP__TOLERANCE * width * width / 10 && !miqp__has_two_values(l, i) &&
           miqp__add_pair_cut(l, 1, i, below, i, above);
}

/* Adds the violated gaps, and McCormick's inequalities if they are wanted. Returns how many. */
static int miqp__separate_domains(miqp__lifted *l)
{
    int n = l->s->model->n, added = 0;
    for (int i = 0; i < n; i++) {
        if (l->lower[i] > -MIQP__INF || l->upper[i] < MIQP__INF || !l->s->model->is_integer[i])
            added += miqp__add_gap_cut(l, i, l->x[i], l->covariance[i * n + i]);
        for (int corner = 0; l->is_linear && corner < 4 * (i + 1); corner++) {
            int j = corner / 4;
            miqp_real a = corner & 1 ? l->upper[i] : l->lower[i];
            miqp_real b = corner & 2 ? l->upper[j] : l->lower[j];
            miqp_real sign = corner % 4 % 3 == 0 ? 1 : -1;
            if (sign * ((l->x[i] - a) * (l->x[j] - b) + l->covariance[i * n + j]) <
                -MIQP__TOLERANCE * l->radius[i] * l->radius[j])
                added += miqp__add_pair_cut(l, sign, i, a, j, b);
        }
    }
    return added;
}

/* No entry of Y is above 1 in size, so Y + N I is semidefinite anyway. Solving for that matrix
 * takes the semidefinite constraint away. Returns N. */
static miqp_real miqp__shift_cone(miqp__lifted *l)
{
    miqp__sdp *p = &l->sdp;
    miqp_real shift = MIQP__R(l->N);
    miqp_real error = shift * miqp__sqrt(shift) * miqp__cholesky_error(l->N + 8);
    miqp__fill(p->X, 0, p->start[p->block_count]);
    for (int i = 0; i < l->N; i++)
        p->X[i * l->N + i] = shift;
    miqp__sdp_prepare(p);
    miqp__sdp_apply(l->s, p, p->X, p->spare);
    for (int k = 1; k <= p->m; k++) {
        p->b[k] += p->spare[k];
        p->doubt[k] += error * p->norm[k];
    }
    p->offset -= p->spare[0] + error * p->norm[0] + MIQP__EPSILON * miqp__abs(p->offset);
    return shift;
}

/* Reads the mean, the covariance and the multipliers off the solution, or else takes the centre. */
static void miqp__read_solution(miqp__lifted *l, int is_solved, miqp_real shift)
{
    int n = l->s->model->n;
    const miqp_real *Y = l->sdp.solution;
    miqp__copy_or_clear(l->s, l->covariance, NULL, n * n);
    miqp__copy(l->x, l->centre, n);
    for (int i = 0; is_solved && i < n; i++) {
        int a = l->place[i];
        l->x[i] += l->radius[i] * Y[a];
        for (int j = 0; j < n; j++)
            l->covariance[i * n + j] =
                l->radius[i] * l->radius[j] *
                (Y[a * l->N + l->place[j]] - Y[a] * Y[l->place[j]] - (i == j ? shift : 0));
    }
    for (int cut = 0; cut < l->cut_count; cut++)
        l->multiplier[cut] = is_solved ? l->cut_weight[cut] * l->sdp.proof[l->cut_row[cut]] : 0;
}

/* Solves with the cuts as they are, or until the bound reaches `enough`, and raises l->bound. */
static miqp_status miqp__solve_lifted_once(miqp__lifted *l, miqp_real enough)
{
    miqp__sdp *p = &l->sdp;
    miqp__lift_box(l);
    miqp__sdp_clear(p);
    miqp__sdp_block(p, l->N);
    miqp_real spread = miqp__lift_objective(l), least = p->offset - spread, shift = 0;
    miqp_real ceiling =
        p->offset + 2 * spread + MIQP__TOLERANCE * l->s->gap_floor; /* above all f */
    miqp_status status = MIQP_CUTOFF;
    l->bound = miqp__max(least, l->bound);
    if (!miqp__lift_constraints(l))
        l->bound = MIQP__INF;
    int is_needed = l->N > 1 && l->bound < enough && !miqp__stopped(l->s);
    if (is_needed) {
        shift = l->is_linear ? miqp__shift_cone(l) : 0;
        p->tolerance = miqp__min(l->s->options->gap, MIQP__TOLERANCE) / 100;
        p->floor = l->s->gap_floor;
        p->enough = miqp__min(enough, ceiling);
        p->enough += 8 * MIQP__EPSILON * (miqp__abs(p->enough) + miqp__abs(p->offset)) - p->offset;
        status = miqp__sdp_solve(l->s, p);
        miqp_real sum = p->offset + p->bound;
        l->bound = miqp__max(sum - MIQP__EPSILON * miqp__abs(sum), l->bound);
    }
    if (l->bound >= ceiling && miqp__is_finite(ceiling))
        l->bound = MIQP__INF;
    miqp__read_solution(l, is_needed && p->violation < MIQP__INF, shift);
    return status;
}

/* Solves the relaxation of the box with the cuts, adding the gaps that it needs to the pool. Stops
 * early once the bound reaches `enough`. */
static void miqp__lifted_solve(miqp__lifted *l, miqp_real enough)
{
    const miqp__model *model = l->s->model;
    int n = model->n, has_wide = 0, recentrings = 0;
    miqp__lift_box(l);
    /* The gaps next to the centre are nearly always needed. */
    for (int i = 0; i < n && miqp__charge(l->s, 16LL * n); i++) {
        has_wide |= miqp__is_wide(l, i);
        miqp__add_gap_cut(l, i, l->centre[i] - MIQP__R(0.25), 0);
        miqp__add_gap_cut(l, i, l->centre[i] + MIQP__R(0.25), 0);
    }
    l->bound = -MIQP__INF;
    for (int round = 0; round < MIQP__DOMAIN_ROUNDS; round++) {
        miqp_status status = miqp__solve_lifted_once(l, enough);
        if (l->bound >= enough || l->N == 1 || miqp__stopped(l->s))
            return;
        /* A stall may come of a solution that lies far from the anchor. */
        int is_far = 0;
        for (int i = 0; has_wide && status != MIQP_OPTIMAL && status != MIQP_UNBOUNDED && i < n;
             i++)
            if (miqp__is_wide(l, i) && miqp__abs(l->x[i] - l->centre[i]) > 4 &&
                l->bound > -MIQP__INF) {
                l->anchor[i] = l->x[i];
                is_far = 1;
            }
        if (l->cut_count + n > l->cut_capacity)
            miqp__drop_slack_cuts(l, miqp__sqrt(MIQP__TOLERANCE));
        if (!miqp__separate_domains(l) && !(is_far && recentrings++ < MIQP__RECENTRINGS))
            return;
    }
}

/* Ends a search for a root bound. */
static void miqp__report_lifted(const miqp__lifted *l)
{
    if (l->bound == -MIQP__INF)
        miqp__stop(l->s, MIQP_NUMERICAL,
                   "the relaxation gives no finite bound: bound the variables");
    for (int i = 0; i < l->s->model->n; i++)
        l->x[i] = miqp__clamp(l->x[i], l->lower[i], l->upper[i]);
    miqp__report_bound(l->s, l->bound, l->x);
}

/* [SECTION sdp cuts] ----------------------------------------------------------------------------
 *
 * Park and Boyd, "Concave quadratic cuts for mixed-integer quadratic problems". If a is whole and 0
 * on the continuous variables, then (a'x - b)(a'x - b - 1) >= 0 for every whole b. The best b is
 * the floor of the mean of a'x, and with a fractional part t the cut is violated by t (1 - t) less
 * the variance of a'x. So a should be short, and vary little: all a with up to three entries of +-1
 * are tried, and the signs of the largest entries of the covariance's lowest eigenvectors.
 */

#define MIQP__LEAST_VIOLATION (miqp__sqrt(MIQP__TOLERANCE) / 10)

enum {
    MIQP__CUTS_PER_VARIABLE = 4,  /* in a round of a root bound; a search adds one */
    MIQP__MOST_FOR_TRIPLES = 300, /* integers; beyond, separation costs more than a solve */
    MIQP__LONGEST_CUT = 12
};

/* Up to three entries of a, each as a variable's number plus 1, with its sign; 0 for none. */
typedef struct {
    int entries[3];
} miqp__support;

typedef struct {
    miqp__support *found, *kept; /* room for 2 * wanted candidates, and for the better half */
    miqp_real *value, threshold; /* minus their violations, and what a newcomer must be below */
    int count, wanted, *order;
    int integer_count, *integers;
    miqp_real *matrix, *eigenvalues, *eigenvectors;
} miqp__separator;

static void miqp__separator_layout(miqp__separator *c, miqp__arena *arena, int n, int wanted)
{
    c->wanted = wanted;
    c->found = MIQP__TAKE(arena, miqp__support, wanted, 2);
    c->kept = MIQP__TAKE(arena, miqp__support, wanted, 1);
    c->value = miqp__take_reals(arena, wanted, 3);
    c->order = miqp__take_ints(arena, 2 * wanted + n);
    c->integers = miqp__take_ints(arena, n);
    c->matrix = miqp__take_reals(arena, n, n);
    c->eigenvalues = miqp__take_reals(arena, n, 1);
    c->eigenvectors = miqp__take_reals(arena, n, n);
}

static inline miqp_real miqp__concave_value(miqp_real mean, miqp_real variance)
{
    miqp_real part = mean - miqp__floor(mean);
    return variance - part * (1 - part);
}

/* Keeps the most violated candidates, in order. */
static void miqp__thin_candidates(miqp__separator *c)
{
    miqp_real *kept_value = c->value + 2 * c->wanted;
    miqp__sort(c->order, c->value, c->count);
    c->count = miqp__imin(c->count, c->wanted);
    for (int k = 0; k < c->count; k++) {
        c->kept[k] = c->found[c->order[k]];
        kept_value[k] = c->value[c->order[k]];
    }
    memcpy(c->found, c->kept, (size_t)c->count * sizeof *c->found);
    miqp__copy(c->value, kept_value, c->count);
    if (c->count == c->wanted)
        c->threshold = c->value[c->count - 1];
}

static inline void miqp__consider(miqp__separator *c, int first, int second, int third,
                                  miqp_real mean, miqp_real variance)
{
    if (!(4 * variance < 1 && miqp__concave_value(mean, variance) < c->threshold))
        return;
    miqp__support support = {{first, second, third}};
    c->found[c->count] = support;
    c->value[c->count++] = miqp__concave_value(mean, variance);
    if (c->count == 2 * c->wanted)
        miqp__thin_candidates(c);
}

/* Tries every a of up to `longest` entries, the first of them +1. */
static void miqp__enumerate_cuts(const miqp__lifted *l, miqp__separator *c, int longest)
{
    int n = l->s->model->n, count = c->integer_count;
    const miqp_real *x = l->x, *S = l->covariance;
    for (int a = 0; a < count && miqp__charge(l->s, longest > 2 ? 8LL * a * a : 16LL * a); a++) {
        int i = c->integers[a];
        miqp__consider(c, i + 1, 0, 0, x[i], S[i * n + i]);
        for (int b = 0; b < 2 * a; b++) {
            int j = c->integers[b / 2], second = b % 2 ? -j - 1 : j + 1;
            miqp_real sign = b % 2 ? -1 : 1, mean = x[i] + sign * x[j];
            miqp_real variance = S[i * n + i] + S[j * n + j] + 2 * sign * S[i * n + j];
            miqp__consider(c, i + 1, second, 0, mean, variance);
            for (int d = 0; longest > 2 && d < b / 2; d++) {
                int k = c->integers[d];
                miqp_real own = variance + S[k * n + k];
                miqp_real cross = 2 * (S[i * n + k] + sign * S[j * n + k]);
                miqp__consider(c, i + 1, second, k + 1, mean + x[k], own + cross);
                miqp__consider(c, i + 1, second, -k - 1, mean - x[k], own - cross);
            }
        }
    }
}

/* Completes the concave cut whose a stands in l->u from index 1, and returns its value. */
static miqp_real miqp__complete_concave_cut(miqp__lifted *l)
{
    int n = l->s->model->n;
    l->u[0] = -miqp__floor(miqp__dot(l->u + 1, l->x, n));
    miqp__copy(l->v, l->u, n + 1);
    l->v[0] -= 1;
    return miqp__abs(l->u[0]) < MIQP__LAST_INTEGER ? miqp__cut_value(l, l->u, l->v) : MIQP__INF;
}

/* For each low eigenvector, adds the first violated cut on its four or more largest entries. A
 * short whole vector varies at least as much as the lowest eigenvalue, and no cut allows more than
 * 1/4. */
static void miqp__eigenvector_cuts(miqp__lifted *l, miqp__separator *c)
{
    int n = l->s->model->n, count = c->integer_count;
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            c->matrix[a * count + b] = l->covariance[c->integers[a] * n + c->integers[b]];
    if (!miqp__eigen(l->s, c->matrix, count, c->eigenvalues, c->eigenvectors))
        return;
    for (int e = 0; e < count && 4 * c->eigenvalues[e] < 1; e++) {
        const miqp_real *vector = c->eigenvectors + e * count;
        for (int a = 0; a < count; a++)
            c->matrix[a] = -miqp__abs(vector[a]);
        miqp__sort(c->order, c->matrix, count);
        miqp__fill(l->u, 0, n + 1);
        for (int length = 1; length <= miqp__imin(count, MIQP__LONGEST_CUT); length++) {
            int a = c->order[length - 1];
            l->u[c->integers[a] + 1] = vector[a] < 0 ? -1 : 1;
            if (length > 3 && miqp__complete_concave_cut(l) < -MIQP__LEAST_VIOLATION) {
                miqp__lifted_cut(l, l->u, l->v);
                break;
            }
        }
    }
}

/* Adds violated concave cuts: those of up to `longest` entries, and from eigenvectors if that is
 * above 3. Returns how many. */
static int miqp__separate_concave(miqp__lifted *l, miqp__separator *c, int longest)
{
    int n = l->s->model->n, before = l->cut_count;
    c->count = c->integer_count = 0;
    c->threshold = -MIQP__LEAST_VIOLATION;
    for (int i = 0; i < n; i++)
        if (l->s->model->is_integer[i] && l->place[i])
            c->integers[c->integer_count++] = i;
    longest = c->integer_count > MIQP__MOST_FOR_TRIPLES ? 2 : longest;
    miqp__enumerate_cuts(l, c, longest);
    miqp__thin_candidates(c);
    for (const miqp__support *support = c->found; support < c->found + c->count; support++) {
        miqp__fill(l->u, 0, n + 1);
        for (const int *entry = support->entries; entry < support->entries + 3; entry++)
            l->u[miqp__imax(*entry, -*entry)] = *entry < 0 ? -1 : 1;
        if (miqp__complete_concave_cut(l) < 0)
            miqp__lifted_cut(l, l->u, l->v);
    }
    if (longest > 3 && c->integer_count > 3)
        miqp__eigenvector_cuts(l, c);
    return l->cut_count - before;
}

/* One round of the cutting-plane method on a solved relaxation. Returns what the bound gained. */
static miqp_real miqp__cutting_round(miqp__lifted *l, miqp__separator *c, miqp_real enough)
{
    miqp_real before = l->bound;
    miqp__drop_slack_cuts(l, 10 * MIQP__LEAST_VIOLATION);
    if (!(before > -MIQP__INF) || !miqp__separate_concave(l, c, MIQP__LONGEST_CUT))
        return 0;
    miqp__lifted_solve(l, enough);
    l->bound = miqp__max(l->bound, before);
    return l->bound - before;
}

/* [SECTION sdp rounding] ------------------------------------------------------------------------
 *
 * Park and Boyd's randomised rounding. A normal x with the relaxation's mean and covariance has the
 * relaxation's value on average, so its samples, rounded, are good points to descend from.
 */

enum {
    MIQP__CUTTING_ROUNDS = 40,
    MIQP__SAMPLES_PER_VARIABLE = 3, /* at the root; Park and Boyd found more of little use */
    MIQP__NODE_SAMPLES = 4,
    MIQP__MOST_DIRECTIONS = 64,
    MIQP__MOST_CONCAVE_CUTS = 1500 /* by default: a solve costs the cube of their number */
};

typedef struct {
    miqp__driver driver; /* the extra ranges are those of the directions */
    miqp__lifted lifted;
    miqp__separator separator;
    miqp__heuristics *heuristics;
    int direction_capacity, *is_in_use;
    miqp_real *point, *gradient;
} miqp__cutter;

/* Writes a Cholesky factor of the covariance, whose diagonal is raised if rounding asks for it. */
static int miqp__factor_covariance(const miqp__lifted *l, miqp_real *L)
{
    int n = l->s->model->n;
    miqp_real ridge = MIQP__TOLERANCE;
    while (ridge < 1) {
        miqp__copy(L, l->covariance, n * n);
        for (int i = 0; i < n; i++)
            L[i * n + i] += ridge * miqp__max(l->radius[i] * l->radius[i], MIQP__EPSILON);
        if (miqp__factor(l->s, L, n))
            return 1;
        ridge *= 32;
    }
    return 0;
}

/* Draws from the normal law of that mean and covariance, and rounds into the box. */
static void miqp__draw_point(const miqp__lifted *l, const miqp_real *L, miqp_real *x)
{
    const miqp__model *model = l->s->model;
    int n = model->n;
    for (int i = 0; i < n; i++)
        x[i] = miqp__normal(&l->s->random);
    for (int i = n - 1; i >= 0; i--) {
        miqp_real drawn = l->x[i] + miqp__dot(L + i * n, x, i + 1);
        x[i] = miqp__nearest_value(model, i, miqp__clamp(drawn, l->lower[i], l->upper[i]));
    }
}

/* Randomised rounding, each point followed by 1-opt descent. */
static void miqp__round_randomly(miqp__cutter *e, int samples)
{
    miqp__lifted *l = &e->lifted;
    miqp__search *s = l->s;
    miqp__try_point(s, l->x);
    if (!s->options->no_heuristics && s->model->m > 0) /* rounding alone seldom meets rows */
        miqp__find_points(e->heuristics, s, l->x, l->lower, l->upper, 0);
    if (s->options->no_heuristics || !miqp__factor_covariance(l, e->separator.matrix))
        return;
    for (int k = 0; k < samples && miqp__charge(s, (long long)l->N * l->N); k++) {
        miqp__draw_point(l, e->separator.matrix, e->point);
        if (miqp__has_constraints(s->model)) /* the descent may leave the rows */
            miqp__try_point(s, e->point);
        if (miqp__descend(s, e->point, e->gradient) < s->incumbent)
            miqp__try_point(s, e->point);
    }
}

/* [SECTION sdp branching] -----------------------------------------------------------------------
 *
 * A node is split along the cut of largest multiplier: a'x <= b, or a'x >= b + 1. The tree takes
 * such an a'x for one more integer variable. If one variable accounts for more of the gap than that
 * cut does, its range is split instead; that also serves continuous variables.
 */

/* Writes the range of a'x on the box, for a whole a. A side that may be rounded is infinite. */
static void miqp__direction_range(const miqp__lifted *l, const miqp_real *a, miqp_real *least,
                                  miqp_real *most)
{
    miqp_real sums[2] = {0, 0}, sizes[2] = {0, 0};
    for (int i = 0; i < l->s->model->n; i++)
        for (int side = 0; a[i] != 0 && side < 2; side++) {
            miqp_real part = a[i] * ((a[i] > 0) == side ? l->upper[i] : l->lower[i]);
            sums[side] += part;
            sizes[side] += miqp__abs(part);
        }
    *least = sizes[0] < MIQP__LAST_INTEGER ? sums[0] : -MIQP__INF;
    *most = sizes[1] < MIQP__LAST_INTEGER ? sums[1] : MIQP__INF;
}

/* The tree's number for the whole combination a: a variable, a direction in use, or one that no
 * node needs any more. -1 if there is no room. */
static int miqp__name_direction(miqp__cutter *e, const miqp_real *a)
{
    miqp__lifted *l = &e->lifted;
    int n = l->s->model->n, vacant = -1;
    for (int i = 0; i < n; i++)
        if (a[i] == 1 && miqp__dot(a, a, n) == 1)
            return i;
    memset(e->is_in_use, 0, (size_t)e->direction_capacity * sizeof *e->is_in_use);
    for (const miqp__node *node = e->driver.tree.nodes;
         node < e->driver.tree.nodes + e->driver.tree.never_used; node++)
        if (node->users > 0 && node->variable >= n)
            e->is_in_use[node->variable - n] = 1;
    for (int d = e->direction_capacity - 1; d >= 0; d--) {
        int is_same = e->is_in_use[d];
        for (int i = 0; is_same && i < n; i++)
            is_same = l->directions[d * n + i] == a[i];
        if (is_same)
            return n + d;
        vacant = e->is_in_use[d] ? vacant : d;
    }
    if (vacant < 0 || l->s->needs_boxes)
        return -1;
    miqp__copy(l->directions + vacant * n, a, n);
    l->direction_count = miqp__imax(l->direction_count, vacant + 1);
    return n + vacant;
}

/* Branches on the cut of largest multiplier, if that is worth more than `rival`. The product is at
 * least -1/4, so a quarter of the multiplier is what the cut can account for. */
static int miqp__branch_on_cut(miqp__cutter *e, miqp_real rival)
{
    miqp__lifted *l = &e->lifted;
    int n = l->s->model->n, chosen = -1;
    for (int cut = 0; cut < l->cut_count; cut++) {
        const miqp_real *u = miqp__cut_form(l, cut, 0), *v = miqp__cut_form(l, cut, 1);
        int is_split = u[0] - v[0] == 1 && l->multiplier[cut] / 4 > rival;
        for (int i = 0; is_split && i < n; i++) /* a hole of width 1 is none */
            is_split = u[i + 1] == 0 || l->s->model->is_integer[i];
        if (is_split) {
            rival = l->multiplier[cut] / 4;
            chosen = cut;
        }
    }
    const miqp_real *form = miqp__cut_form(l, miqp__imax(chosen, 0), 0);
    int i = chosen < 0 ? -1 : miqp__name_direction(e, form + 1);
    if (i < 0)
        return 0;
    miqp_real least = 0, most = 0, b = -form[0];
    miqp__direction_range(l, form + 1, &least, &most);
    if (!(miqp__max(least, l->lower[i]) <= b && b < miqp__min(most, l->upper[i])))
        return 0;
    miqp__branch(&e->driver, i, b, b + 1, miqp__dot(form + 1, l->x, n));
    return 1;
}

/* What the relaxation gains from the variance of x_i, or -1 if its range cannot be split. Where
 * that is nothing, variables that vary, lie in a gap or are wide come first. */
static miqp_real miqp__variable_gain(const miqp__lifted *l, int i)
{
    const miqp__model *model = l->s->model;
    int n = model->n;
    miqp_real width = l->upper[i] - l->lower[i], x = miqp__clamp(l->x[i], l->lower[i], l->upper[i]);
    miqp_real off = miqp__abs(x - miqp__nearest_value(model, i, x));
    miqp_real finest = 64 * MIQP__EPSILON * (miqp__abs(x) + MIQP__TOLERANCE);
    if (model->is_integer[i] ? !(width > 0 && miqp__abs(x) < MIQP__LAST_INTEGER)
                             : !(off > 0 || (width > finest && width < MIQP__INF)))
        return -1;
    miqp_real gain = miqp__abs(miqp__dot(model->Q + i * n, l->covariance + i * n, n)) / 2;
    miqp_real share = model->quadratic_row_count ? 1 : MIQP__R(0.001);
    gain +=
        share * (miqp__abs(l->covariance[i * n + i]) + off) + MIQP__TOLERANCE * miqp__min(width, 1);
    return miqp__max(gain, 0);
}

static void miqp__branch_lifted(miqp__cutter *e)
{
    miqp__lifted *l = &e->lifted;
    const miqp__model *model = l->s->model;
    int i = -1;
    miqp_real highest = -1;
    for (int j = 0; j < model->n; j++) {
        miqp_real gain = miqp__variable_gain(l, j);
        i = gain > highest ? j : i;
        highest = miqp__max(gain, highest);
    }
    if (miqp__branch_on_set(&e->driver, l->x) || miqp__branch_on_cut(e, miqp__max(highest, 0)))
        return;
    if (i < 0) {
        miqp__prune(&e->driver, MIQP__BY_BOUND);
        return;
    }
    miqp_real lower = l->lower[i], upper = l->upper[i], x = miqp__clamp(l->x[i], lower, upper);
    miqp_real at = x;
    if (model->is_integer[i])
        at = miqp__min(miqp__floor(x), upper - 1) + MIQP__R(0.5);
    else if (!miqp__hole_at(model, i, x)) /* both parts must shrink */
        at = miqp__clamp(x, lower + (upper - lower) / 5, upper - (upper - lower) / 5);
    miqp__branch(&e->driver, i, miqp__value_below(model, i, at), miqp__value_above(model, i, at),
                 x);
}

/* [SECTION sdp engine] --------------------------------------------------------------------------
 *
 * Park and Boyd's branch-and-cut, their Algorithm 3.1. A node is solved, rounded and cut until the
 * cuts stop paying, and then split. As printed, step 5 accepts the bound of any node whose mean is
 * integral. But a mean of 0 with a large variance is far from the value that the relaxation claims.
 * So here that point is evaluated like any other, and only a bound closes a node.
 */

/* Tightens the box by the rows, and the directions in use by the box. Returns 0 if it is empty. */
static int miqp__tighten_lifted(miqp__lifted *l)
{
    int n = l->s->model->n;
    if (!miqp__propagate(l->s, l->lower, l->upper))
        return 0;
    for (int i = n; i < n + l->direction_count; i++) {
        miqp_real least = 0, most = 0;
        if (l->lower[i] == -MIQP__INF && l->upper[i] == MIQP__INF)
            continue;
        miqp__direction_range(l, l->directions + (i - n) * n, &least, &most);
        l->lower[i] = miqp__max(least, l->lower[i]);
        l->upper[i] = miqp__min(most, l->upper[i]);
        if (l->lower[i] > l->upper[i])
            return 0;
    }
    return 1;
}

static void miqp__visit_lifted(void *state, const miqp__node *node)
{
    miqp__cutter *e = (miqp__cutter *)state;
    miqp__driver *d = &e->driver;
    miqp__lifted *l = &e->lifted;
    miqp__search *s = l->s = d->s;
    int n = s->model->n, is_root = node->parent < 0;
    if (!miqp__tighten_lifted(l)) {
        miqp__prune(d, MIQP__BY_INFEASIBILITY);
        return;
    }
    miqp__lift_box(l);
    if (l->N == 1) {
        miqp__try_point(s, l->lower);
        miqp__prune(d, MIQP__BY_ENUMERATION);
        return;
    }
    if (is_root && !s->options->no_heuristics) { /* a point, in case the first solve is cut short */
        for (int i = 0; i < n; i++)
            e->point[i] = miqp__nearest_value(s->model, i, l->centre[i]);
        miqp__descend(s, e->point, e->gradient);
        miqp__try_point(s, e->point);
    }
    miqp__lifted_solve(l, s->cutoff);
    for (int i = 0; is_root && l->bound == -MIQP__INF && i < n; i++)
        if (!(l->upper[i] - l->lower[i] < MIQP__INF))
            miqp__stop_at(s, MIQP_UNSUPPORTED, "a variable needs finite bounds", i, -1);
    for (int round = 0; l->bound < s->cutoff && !miqp__stopped(s); round++) {
        if (is_root)
            s->open_bound = l->bound;
        miqp__round_randomly(e, is_root && round == 0 ? MIQP__SAMPLES_PER_VARIABLE * n
                                                      : MIQP__NODE_SAMPLES);
        /* Go on while two more rounds like the last would close the node. */
        if (l->bound >= s->cutoff || round == MIQP__CUTTING_ROUNDS ||
            !(2 * miqp__cutting_round(l, &e->separator, s->cutoff) > s->cutoff - l->bound))
            break;
    }
    miqp__raise_bound(d, l->bound);
    if (!miqp__is_cut_off(d) && !miqp__stopped(s)) {
        miqp__drop_slack_cuts(l, 10 * MIQP__LEAST_VIOLATION);
        miqp__branch_lifted(e);
    }
}

/* If the box alone gives no bound, the rows may bound the variables. */
static void miqp__solve_lifted_root(miqp__lifted *l)
{
    miqp__lifted_solve(l, MIQP__INF);
    if (l->bound > -MIQP__INF || l->s->model->m == 0 || miqp__stopped(l->s))
        return;
    if (miqp__tighten_lifted(l))
        miqp__lifted_solve(l, MIQP__INF);
    else
        l->bound = MIQP__INF;
}

/* The continuous, semidefinite or concave-cut bound. Cutting ends once a round adds under 1 %. */
static void miqp__lifted_root_bound(void *state, miqp__search *s)
{
    miqp__cutter *e = (miqp__cutter *)state;
    miqp__lifted *l = &e->lifted;
    miqp_relaxation asked = s->options->relaxation;
    l->is_continuous = asked == MIQP_RELAX_CONTINUOUS;
    miqp__lifted_start(l, s);
    miqp__solve_lifted_root(l);
    miqp_real first = l->bound;
    for (int round = 0; asked == MIQP_RELAX_CONCAVE_CUTS; round++) {
        s->open_bound = l->bound;
        if (round == MIQP__CUTTING_ROUNDS || l->bound == MIQP__INF || miqp__stopped(s))
            break;
        miqp_real gain = miqp__cutting_round(l, &e->separator, MIQP__INF);
        if (!(100 * gain > l->bound - first))
            break;
    }
    miqp__report_lifted(l);
}

static const char *miqp__lifted_refuses(const miqp__model *model, const miqp_options *options)
{
    miqp_relaxation asked = options->relaxation;
    (void)model;
    return asked > MIQP_RELAX_CONCAVE_CUTS || asked == MIQP_RELAX_ELLIPSOID
               ? "the sdp engine does not have this bound"
               : NULL;
}

MIQP__NOINLINE static void miqp__cutter_own_layout(void *state, const miqp__model *model,
                                                   const miqp_options *options, miqp__arena *arena)
{
    miqp__cutter stand_in, *e = MIQP__STATE(miqp__cutter, state, stand_in);
    miqp__lifted *l = &e->lifted;
    int n = model->n, is_search = !options->relaxation;
    int is_cutting = is_search || options->relaxation == MIQP_RELAX_CONCAVE_CUTS;
    int cuts = 3 * n + 8 + (is_cutting ? miqp__imin(12 * n, MIQP__MOST_CONCAVE_CUTS) : 0);
    if (is_search && options->threads <= 1) /* threads trade plain boxes */
        e->direction_capacity = miqp__imin(n + 8, MIQP__MOST_DIRECTIONS);
    miqp__lifted_layout(l, model, arena, options->cut_pool ? options->cut_pool : cuts,
                        e->direction_capacity);
    miqp__separator_layout(&e->separator, arena, is_cutting ? n : 0,
                           (is_search ? n : MIQP__CUTS_PER_VARIABLE * n) + 1);
    if (!is_search)
        return;
    miqp__tree_size size = {1024 + 256 * n, 0, 0, e->direction_capacity, 1};
    miqp__driver_layout(&e->driver, model, options, arena, size);
    l->lower = e->driver.lower;
    l->upper = e->driver.upper;

    e->is_in_use = miqp__take_ints(arena, e->direction_capacity);
    e->point = miqp__take_reals(arena, n, 1);
    e->gradient = miqp__take_reals(arena, n, 1);
}

static void miqp__cutter_layout(void *state, const miqp__model *model, const miqp_options *options,
                                miqp__arena *arena)
{
    miqp__cutter_own_layout(state, model, options, arena);
    miqp__heuristics *heuristics =
        options->relaxation ? NULL : miqp__heuristics_layout(model, arena);
    if (state)
        ((miqp__cutter *)state)->heuristics = heuristics;
}

static void miqp__lifted_search(void *state, miqp__search *s)
{
    miqp__cutter *e = (miqp__cutter *)state;
    const miqp__model *model = s->model;
    miqp__open_tree(&e->driver, s);
    miqp__lifted_start(&e->lifted, s);
    for (int i = 0; s->pool_size > 1 && i < model->n; i++)
        if (!model->is_integer[i] && model->lower[i] < model->upper[i])
            miqp__stop_at(s, MIQP_UNSUPPORTED,
                          "the sdp engine lists the best points of integer models only", i, -1);
    miqp__branch_and_bound(&e->driver);
}

static inline void miqp__lifted_join(void *state, const void *first)
{
    miqp__cutter *e = (miqp__cutter *)state;
    (void)first;
    miqp__lifted_start(&e->lifted, e->driver.s);
}

static const miqp__engine miqp__sdp_engine = {MIQP_SDP,
                                              sizeof(miqp__cutter),
                                              MIQP__STARTS_AFRESH,
                                              miqp__lifted_refuses,
                                              miqp__cutter_layout,
                                              miqp__lifted_search,
                                              miqp__lifted_root_bound,
                                              miqp__visit_lifted,
                                              MIQP__FOR_THREADS(miqp__lifted_join)};

#else
MIQP__ABSENT_ENGINE(miqp__sdp_engine, MIQP_SDP, MIQP_NO_SDP);

MIQP_DEF miqp_result miqp_solve_sdp(const miqp_sdp_problem *problem, const miqp_options *options,
                                    miqp_real *X, miqp_real *y)
{
    (void)problem;
    (void)options;
    (void)X;
    (void)y;
    return miqp__refusal(MIQP__LEFT_OUT(MIQP_NO_SDP));
}
#endif

MIQP_DEF miqp_solver *miqp_sdp_init(void *buffer, size_t size, const miqp_problem *problem,
                                    const miqp_options *options, miqp_result *report)
{
    return miqp__solver_init(buffer, size, problem, options, report, &miqp__sdp_engine);
}

/* [SECTION sdp sphere bounds] -------------------------------------------------------------------
 *
 * No integer point lies inside the sphere about c that passes through the one nearest to c. The
 * least of a quadratic outside a sphere equals its semidefinite relaxation, by the S-lemma. The
 * scalar bound centres the sphere on the cell of the continuous minimiser, and the trust-region
 * bound on that point.
 */

#if defined MIQP_NO_PAPER_BOUNDS
MIQP__ABSENT_ENGINE(miqp__scalar_engine, MIQP_SDP, MIQP_NO_PAPER_BOUNDS);
MIQP__ABSENT_ENGINE(miqp__trust_region_engine, MIQP_SDP, MIQP_NO_PAPER_BOUNDS);
#elif defined MIQP_NO_SDP
MIQP__ABSENT_ENGINE(miqp__scalar_engine, MIQP_SDP, MIQP_NO_SDP);
MIQP__ABSENT_ENGINE(miqp__trust_region_engine, MIQP_SDP, MIQP_NO_SDP);
#else

typedef struct {
    miqp__lifted lifted;
    miqp_real *centre;
} miqp__sphere;

MIQP__NOINLINE static void miqp__sphere_layout(void *state, const miqp__model *model,
                                               const miqp_options *options, miqp__arena *arena)
{
    miqp__sphere stand_in, *e = MIQP__STATE(miqp__sphere, state, stand_in);
    (void)options;
    miqp__lifted_layout(&e->lifted, model, arena, 0, 0);
    e->centre = miqp__take_reals(arena, model->n, 1);
}

static void miqp__bound_outside_sphere(miqp__sphere *e, miqp__search *s, int is_scalar)
{
    miqp__lifted *l = &e->lifted;
    miqp__lifted_start(l, s);
    if (!l->is_convex) {
        miqp__stop(s, MIQP_UNSUPPORTED, "this bound needs a strictly convex objective");
        return;
    }
    for (int i = 0; i < s->model->n; i++)
        e->centre[i] = is_scalar ? miqp__floor(l->anchor[i]) + MIQP__R(0.5) : l->anchor[i];
    l->sphere = e->centre;
    l->is_continuous = 1;
    miqp__lifted_solve(l, MIQP__INF);
    miqp__report_lifted(l);
}

static void miqp__scalar_root_bound(void *state, miqp__search *s)
{
    miqp__bound_outside_sphere((miqp__sphere *)state, s, 1);
}

static void miqp__trust_region_root_bound(void *state, miqp__search *s)
{
    miqp__bound_outside_sphere((miqp__sphere *)state, s, 0);
}

static const miqp__engine miqp__scalar_engine =
    MIQP__BOUND_ENGINE(MIQP_SDP, miqp__sphere, miqp__sphere_layout, miqp__scalar_root_bound);
static const miqp__engine miqp__trust_region_engine =
    MIQP__BOUND_ENGINE(MIQP_SDP, miqp__sphere, miqp__sphere_layout, miqp__trust_region_root_bound);

#endif

MIQP_DEF miqp_result miqp_scalar_bound(const miqp_problem *problem, const miqp_options *options,
                                       miqp_real *x)
{
    return miqp__bound_by(&miqp__scalar_engine, MIQP_RELAX_SDP, problem, options, x);
}

MIQP_DEF miqp_result miqp_trust_region_bound(const miqp_problem *problem,
                                             const miqp_options *options, miqp_real *x)
{
    return miqp__bound_by(&miqp__trust_region_engine, MIQP_RELAX_SDP, problem, options, x);
}

/* [SECTION split] -------------------------------------------------------------------------------
 *
 * Buchheim and Traversi, "On the separation of split inequalities for non-convex quadratic integer
 * programming". Let y = (1, x) hold the integer variables, and let X be the relaxation's yy'. For
 * every whole v, the integers v'y and v'y + 1 cannot differ in sign, so
 *
 *     v'X(v + e_j) >= 0    with j = 0;
 *
 * and so it is with any j whose y_j is -1, 0 or 1: those are the non-standard splits, taken with
 * v_0 = 0. If X = BB', the left side is |vB + B_j / 2|^2 - X_jj / 4, so the most violated cuts are
 * the closest vectors to -B_j / 2. X is singular as a rule, and its diagonal gets a ridge, which
 * also favours short v; the ridge shrinks until there is a cut. If X is indefinite, as it may be in
 * the linear relaxation, rounding an eigenvector of a negative eigenvalue gives one.
 */

#if defined MIQP_NO_PAPER_BOUNDS
MIQP__ABSENT_ENGINE(miqp__split_engine, MIQP_SDP, MIQP_NO_PAPER_BOUNDS);
#elif defined MIQP_NO_SDP
MIQP__ABSENT_ENGINE(miqp__split_engine, MIQP_SDP, MIQP_NO_SDP);
#elif defined MIQP_NO_LATTICE
MIQP__ABSENT_ENGINE(miqp__split_engine, MIQP_SDP, MIQP_NO_LATTICE);
#elif defined MIQP_SMALL
MIQP__ABSENT_ENGINE(miqp__split_engine, MIQP_SDP, MIQP_SMALL);
#else

#define MIQP__SPLIT_VIOLATION (10 * MIQP__TOLERANCE)

enum {
    MIQP__SPLIT_ROUNDS = 300,
    MIQP__SPLIT_PATIENCE = 1 << 27, /* the work of one lattice search, or of rounds that stall */
    MIQP__FINEST_ROUNDING = 1 << 10 /* the largest entry of a rounded eigenvector */
};

typedef struct {
    miqp__lifted lifted;
    miqp__separator separator; /* finds the sparse splits faster */
    int is_exact, is_nonstandard;

    int N, *variable; /* y_k is x[variable[k]] - shift[k], for 0 < k < N */
    miqp_real *shift, *X, *B, *target, *v, *eigenvalues, *eigenvectors;

    /* The search for closest vectors. */
    miqp__lattice lattice;
    miqp__search search;
    miqp__model domain;
    miqp_options options;
    long long charged; /* of its work, to the main search */
} miqp__splitter;

static int miqp__charge_splitter(const miqp_result *so_far, void *user)
{
    miqp__splitter *c = (miqp__splitter *)user;
    long long fresh = so_far->work - c->charged;
    c->charged = so_far->work;
    return !miqp__charge(c->lifted.s, fresh);
}

MIQP__NOINLINE static void miqp__splitter_layout(void *state, const miqp__model *model,
                                                 const miqp_options *options, miqp__arena *arena)
{
    miqp__splitter stand_in, *c = MIQP__STATE(miqp__splitter, state, stand_in);
    int n = model->n, N = n + 1, cuts = 3 * n + 32 + miqp__imin(12 * n, MIQP__MOST_CONCAVE_CUTS);
    miqp__lifted_layout(&c->lifted, model, arena, options->cut_pool ? options->cut_pool : cuts, 0);
    miqp__separator_layout(&c->separator, arena, n, MIQP__CUTS_PER_VARIABLE * n + 1);
    miqp__lattice_layout(&c->lattice, arena, N, N);
    miqp_real **vectors[] = {&c->shift,       &c->target,       &c->v,
                             &c->eigenvalues, &c->domain.lower, &c->domain.upper};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = miqp__take_reals(arena, N, 1);
    c->variable = miqp__take_ints(arena, N);
    c->X = miqp__take_reals(arena, N, N);
    c->B = miqp__take_reals(arena, N, N);
    c->eigenvectors = miqp__take_reals(arena, N, N);
    c->domain.is_integer = MIQP__TAKE(arena, unsigned char, N, 1);
    c->search.points = miqp__take_reals(arena, MIQP__CUTS_PER_VARIABLE * N, N);
    c->search.values = miqp__take_reals(arena, MIQP__CUTS_PER_VARIABLE * N, 1);

    c->search.model = &c->domain;
    c->search.objective_scale = c->search.gap_floor = 1;
    c->options.has_cutoff = 1;
    c->options.work_limit = MIQP__SPLIT_PATIENCE;
    c->options.progress = miqp__charge_splitter;
    c->options.user = c;
    c->lattice.measure = miqp__measure_basis;
    c->lattice.locate = miqp__locate_basis;
    c->lattice.target = c->target;
    c->lattice.singular = "singular";
    c->lattice.is_relative = c->is_exact = c->is_nonstandard = 1;
}

/* Reads X off the relaxed solution. Three values become -1, 0, 1; more get a mean near 0. */
static void miqp__read_moments(miqp__splitter *c)
{
    const miqp__lifted *l = &c->lifted;
    int n = l->s->model->n, N = 1;
    miqp_real *mean = c->v;
    mean[0] = 1;
    for (int i = 0; i < n; i++)
        if (l->s->model->is_integer[i] && l->place[i]) {
            c->shift[N] = l->upper[i] - l->lower[i] == 2 ? l->lower[i] + 1 : miqp__round(l->x[i]);
            mean[N] = l->x[i] - c->shift[N];
            c->variable[N++] = i;
        }
    c->N = N;
    for (int a = 0; a < N; a++)
        for (int b = 0; b < N; b++)
            c->X[a * N + b] = mean[a] * mean[b] +
                              (a && b ? l->covariance[c->variable[a] * n + c->variable[b]] : 0);
}

/* Adds the cut of c->v and j if it is violated, and exact as a pair of forms in x. */
static int miqp__add_split(miqp__splitter *c, int j)
{
    miqp__lifted *l = &c->lifted;
    int n = l->s->model->n, N = c->N;
    miqp_real value = miqp__dot(c->X + j * N, c->v, N), gross = miqp__abs(c->v[0]);
    miqp__fill(l->u, 0, n + 1);
    l->u[0] = c->v[0];
    for (int k = 0; k < N; k++)
        value += c->v[k] * miqp__dot(c->X + k * N, c->v, N);
    for (int k = 1; k < N; k++) {
        l->u[c->variable[k] + 1] = c->v[k];
        l->u[0] -= c->v[k] * c->shift[k];
        gross += (miqp__abs(c->v[k]) + 1) * (miqp__abs(c->shift[k]) + 1);
    }
    miqp__copy(l->v, l->u, n + 1);
    l->v[j ? c->variable[j] + 1 : 0] += 1;
    l->v[0] -= j ? c->shift[j] : 0;
    return miqp__charge(l->s, (long long)N * N) && value < -MIQP__SPLIT_VIOLATION &&
           gross < MIQP__LAST_INTEGER && miqp__lifted_cut(l, l->u, l->v);
}

/* The paper's Algorithm 1, for every negative eigenvalue. Returns how many cuts it added. */
static int miqp__round_incrementally(miqp__splitter *c)
{
    int N = c->N, before = c->lifted.cut_count;
    miqp__copy(c->B, c->X, N * N);
    if (!miqp__eigen(c->lifted.s, c->B, N, c->eigenvalues, c->eigenvectors))
        return 0;
    for (int e = 0; e < N && c->eigenvalues[e] < -MIQP__SPLIT_VIOLATION; e++) {
        const miqp_real *vector = c->eigenvectors + e * N, largest = miqp__largest(vector, N);
        for (int scale = 1; scale <= MIQP__FINEST_ROUNDING; scale *= 2) {
            for (int k = 0; k < N; k++)
                c->v[k] = miqp__round(vector[k] / largest * MIQP__R(scale));
            if (miqp__add_split(c, 0))
                break;
        }
    }
    return c->lifted.cut_count - before;
}

/* Adds the cuts of the `wanted` closest vectors to -B_j / 2. Row 0 is left out unless j is 0. */
static void miqp__add_closest_splits(miqp__splitter *c, int j, int wanted)
{
    miqp__search *s = &c->search;
    int N = c->N, skipped = j > 0, n = c->domain.n = c->lattice.n = N - skipped;
    c->lattice.m = c->lattice.row_stride = N;
    c->lattice.matrix = c->B + skipped * N;
    for (int k = 0; k < N; k++) {
        c->target[k] = -c->B[j * N + k] / 2;
        c->domain.lower[k] = -MIQP__INF;
        c->domain.upper[k] = MIQP__INF;
        c->domain.is_integer[k] = 1;
    }
    c->options.cutoff = miqp__dot(c->target, c->target, N) - MIQP__SPLIT_VIOLATION;
    memset(&s->result, 0, sizeof s->result);
    miqp__open_search(s, &c->options, 0);
    c->charged = 0;
    s->pool_size = wanted;
    miqp__lattice_solve(s, &c->lattice, MIQP__INF);
    miqp__charge_splitter(&s->result, c);
    for (int rank = 0; rank < s->result.found; rank++) {
        c->v[0] = 0;
        miqp__copy(c->v + skipped, s->points + rank * n, n);
        if (c->v[j] >= 0) /* -v - e_j is as close, and the same cut */
            miqp__add_split(c, j);
    }
}

/* Exact separation, of the standard splits or else of the others. Returns how many it added. */
static int miqp__separate_exactly(miqp__splitter *c, int is_standard)
{
    miqp__lifted *l = &c->lifted;
    int N = c->N, before = l->cut_count;
    miqp_real ridge = MIQP__R(1) / 16;
    while ((ridge /= 16) > MIQP__TOLERANCE / 32) {
        miqp__fill(c->B, 0, N * N);
        for (int k = 0; k < N; k++) {
            miqp__copy(c->B + k * N, c->X + k * N, k + 1);
            c->B[k * N + k] += k ? ridge : 0;
        }
        if (l->cut_count > before || !miqp__factor(l->s, c->B, N))
            break;
        c->lattice.is_reduced = 0;
        if (is_standard)
            miqp__add_closest_splits(c, 0, MIQP__CUTS_PER_VARIABLE * N);
        for (int j = 1; !is_standard && j < N && !miqp__stopped(l->s); j++)
            if (l->upper[c->variable[j]] - l->lower[c->variable[j]] == 2)
                miqp__add_closest_splits(c, j, MIQP__CUTS_PER_VARIABLE);
    }
    return l->cut_count - before;
}

/* One round of separation on a solved relaxation, cheapest kind first. Returns the new cuts. */
static int miqp__separate_splits(miqp__splitter *c)
{
    miqp__lifted *l = &c->lifted;
    /* A linear program soon needs a slack cut again, where the cone would have held. */
    miqp__drop_slack_cuts(l, l->is_linear ? MIQP__R(0.25) : 10 * MIQP__LEAST_VIOLATION);
    miqp__read_moments(c);
    int added = l->is_linear ? miqp__round_incrementally(c) : 0;
    if (c->is_exact)
        added += miqp__separate_concave(l, &c->separator, MIQP__LONGEST_CUT);
    if (c->is_exact && added < c->N)
        added += miqp__separate_exactly(c, 1);
    if (c->is_nonstandard && added < c->N)
        added += miqp__separate_exactly(c, 0);
    return added;
}

/* Cuts and solves until nothing is violated. The closure has infinitely many facets, so a long run
 * of rounds that each add under 0.1 % to the gain so far ends it too. */
static void miqp__close_splits(miqp__splitter *c)
{
    miqp__lifted *l = &c->lifted;
    miqp__search *s = l->s;
    miqp_real first = l->bound;
    long long last_gain = s->result.work;
    for (int round = 0, stalls = 0; round < MIQP__SPLIT_ROUNDS; round++) {
        miqp_real before = s->open_bound = l->bound;
        if (!miqp__is_finite(before) || miqp__stopped(s) || !miqp__separate_splits(c))
            break;
        miqp__lifted_solve(l, MIQP__INF);
        l->bound = miqp__max(l->bound, before);
        stalls = 1000 * (l->bound - before) > l->bound - first ? 0 : stalls + 1;
        last_gain = stalls ? last_gain : s->result.work;
        if (stalls >= 3 && s->result.work - last_gain > MIQP__SPLIT_PATIENCE)
            break;
    }
}

static void miqp__split_root_bound(void *state, miqp__search *s)
{
    miqp__splitter *c = (miqp__splitter *)state;
    miqp__lifted_start(&c->lifted, s);
    miqp__solve_lifted_root(&c->lifted);
    miqp__close_splits(c);
    miqp__report_lifted(&c->lifted);
}

static const miqp__engine miqp__split_engine =
    MIQP__BOUND_ENGINE(MIQP_SDP, miqp__splitter, miqp__splitter_layout, miqp__split_root_bound);

#endif

#ifndef MIQP_NO_PAPER_BOUNDS

/* [SECTION diagonal surfaces] -------------------------------------------------------------------
 *
 * Dong's relaxation, in t = x - centre. Let y_i stand for t_i^2, so that (t_i, y_i) lies in the
 * convex hull of the domain's squares: under the chord y_i <= half_i^2, over the parabola, and over
 * the chord of every gap. Minimise v over convex surfaces, each at most f if y = t^2:
 *
 *     v  >=  1/2 t'(Q + Diag(d))t - 1/2 d'y + g't                 a perturbation
 *     v  >=  1/2 t'(share Q+)t    - 1/2 d'y + a't + offset        a product cut, see below
 *
 * With all perturbations this is the semidefinite bound. For the proof, average the surfaces with
 * any weights and replace the convex part by its tangent at any t. What remains is a sum of
 * parabolas in one variable each, whose least values on the true domains are known.
 */

enum { MIQP__HULL_SIDES = 6 }; /* the parabola, the top chord, and the chords of four gaps */

typedef struct {
    miqp_real square, slope, lift, constant; /* square t^2 + slope t + lift y + constant <= 0 */
} miqp__hull_side;

typedef struct {
    int is_perturbation;
    miqp_real share, offset;
    miqp_real *d, *linear;
    miqp_real *gradient; /* of the surface less v, in (t, y, v) */
} miqp__surface;

typedef struct {
    int n, count;                    /* variables and surfaces */
    miqp_real *centre, *half, *g;    /* f = 1/2 t'Qt + g't + constant */
    miqp_real constant, size, swing; /* the last two scale rounding, and changes of f on the box */
    miqp_real *convex;               /* Q+, if there are product cuts */
    miqp__surface *surfaces;
    miqp__hull_side *sides;
    miqp_real bound;

    miqp_real *z, *is_free, *step; /* (t, y, v); 0 where one is pinned, else 1; Newton's step */
    miqp_real *Q_t, *convex_t;
    miqp_real *value, *slack, *weight, *slack_step; /* of all sides, and then the surfaces */
    miqp_real *spare, *matrix;                      /* three rows; 2n + 1 rows of 2n + 1 */
} miqp__diagonal;

static void miqp__diagonal_layout(miqp__diagonal *p, miqp__arena *arena, int n, int surfaces,
                                  int has_products)
{
    miqp_real **rows[] = {&p->centre, &p->half, &p->g, &p->Q_t, &p->convex_t};
    miqp_real **unknowns[] = {&p->z, &p->is_free, &p->step};
    miqp_real **constraints[] = {&p->value, &p->slack, &p->weight, &p->slack_step};
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++)
        *rows[k] = miqp__take_reals(arena, n, 1);
    for (size_t k = 0; k < sizeof unknowns / sizeof *unknowns; k++)
        *unknowns[k] = miqp__take_reals(arena, 2 * n + 1, 1);
    for (size_t k = 0; k < sizeof constraints / sizeof *constraints; k++)
        *constraints[k] = miqp__take_reals(arena, MIQP__HULL_SIDES * n + surfaces, 1);
    p->n = n;
    p->count = 0;
    p->convex = has_products ? miqp__take_reals(arena, n, n) : NULL;
    p->sides = MIQP__TAKE(arena, miqp__hull_side, MIQP__HULL_SIDES, n);
    p->spare = miqp__take_reals(arena, 3, n);
    p->matrix = miqp__take_reals(arena, 2 * n + 1, 2 * n + 1);
    p->surfaces = MIQP__TAKE(arena, miqp__surface, surfaces, 1);
    miqp_real *block = miqp__take_reals(arena, surfaces, 4 * n + 1);
    for (int k = 0; block && k < surfaces; k++, block += 4 * n + 1) {
        p->surfaces[k].d = block;
        p->surfaces[k].linear = block + n;
        p->surfaces[k].gradient = block + 2 * n;
    }
}

static void miqp__diagonal_load(miqp__diagonal *p, const miqp__model *model)
{
    int n = p->n;
    for (int i = 0; i < n; i++) {
        miqp_real lower = model->lower[i], upper = model->upper[i], centre = lower / 2 + upper / 2;
        p->centre[i] = centre;
        p->half[i] = miqp__max(upper - centre, centre - lower);
        p->is_free[i] = lower < upper;
        p->is_free[n + i] = miqp__value_below(model, i, centre) > lower ||
                            miqp__value_above(model, i, centre) < upper;
        miqp__hull_side idle = {0, 0, 0, -1}, parabola = {1, 0, -p->is_free[n + i], 0};
        miqp__hull_side top = {0, 0, 1, -p->half[i] * p->half[i]};
        miqp__hull_side *sides = p->sides + MIQP__HULL_SIDES * i;
        for (int k = 0; k < MIQP__HULL_SIDES; k++)
            sides[k] = idle;
        if (p->is_free[n + i] > 0)
            sides[1] = top;
        else /* two values: y is pinned to the top */
            parabola.constant = top.constant;
        if (p->is_free[i] > 0)
            sides[0] = parabola;
    }
    p->is_free[2 * n] = 1;
    p->constant = miqp__objective(model, p->centre);
    p->swing = 0;
    for (int i = 0; i < n; i++) {
        miqp_real steepest = miqp__abs(p->g[i] = miqp__slope(model, p->centre, i));
        for (int j = 0; j < n; j++)
            steepest += miqp__abs(model->Q[i * n + j]) * p->half[j];
        p->swing += steepest * p->half[i];
    }
    p->size = 2 * p->swing + miqp__centring_error(model, p->centre, p->half, p->constant);
    p->bound = -MIQP__INF;
}

/* A surface's height at z, for which Q t and Q+ t are at hand. Sets its gradient. */
static miqp_real miqp__surface_height(const miqp__diagonal *p, const miqp__surface *surface)
{
    int n = p->n;
    const miqp_real *t = p->z, *y = t + n;
    miqp_real height = surface->offset;
    for (int i = 0; i < n; i++) {
        miqp_real curved = surface->is_perturbation ? p->Q_t[i] + surface->d[i] * t[i]
                                                    : surface->share * p->convex_t[i];
        height += t[i] * (curved / 2 + surface->linear[i]) - surface->d[i] * y[i] / 2;
        surface->gradient[i] = (curved + surface->linear[i]) * p->is_free[i];
        surface->gradient[n + i] = -surface->d[i] / 2 * p->is_free[n + i];
    }
    surface->gradient[2 * n] = -1;
    return height;
}

/* Evaluates every constraint at z. Returns the height of the highest surface. */
static miqp_real miqp__diagonal_evaluate(miqp__diagonal *p, const miqp__model *model)
{
    int n = p->n, sides = MIQP__HULL_SIDES * n;
    miqp_real highest = -MIQP__INF;
    miqp__multiply(p->Q_t, model->Q, p->z, n, n);
    if (p->convex)
        miqp__multiply(p->convex_t, p->convex, p->z, n, n);
    for (int j = 0; j < sides; j++) {
        const miqp__hull_side *side = &p->sides[j];
        miqp_real t = p->z[j / MIQP__HULL_SIDES], y = p->z[n + j / MIQP__HULL_SIDES];
        p->value[j] = (side->square * t + side->slope) * t + side->lift * y + side->constant;
    }
    for (int k = 0; k < p->count; k++) {
        miqp_real height = miqp__surface_height(p, &p->surfaces[k]);
        p->value[sides + k] = height - p->z[2 * n];
        highest = miqp__max(height, highest);
    }
    return highest;
}

/* The least of slope t + curvature t^2 / 2 on the domain of variable i. */
static miqp_real miqp__least_on_domain(const miqp__model *model, int i, miqp_real centre,
                                       miqp_real slope, miqp_real curvature)
{
    miqp_real left = model->lower[i] - centre, right = model->upper[i] - centre;
    if (curvature > 0) {
        left = right = miqp__clamp(-slope / curvature, left, right);
        miqp_real x = miqp__clamp(centre + left, model->lower[i], model->upper[i]);
        if (miqp__value_below(model, i, x) < x) {
            left = miqp__value_below(model, i, x) - centre;
            right = miqp__value_above(model, i, x) - centre;
        }
    }
    return miqp__min(left * (slope + curvature * left / 2),
                     right * (slope + curvature * right / 2));
}

/* The bound that the surfaces' weights prove, with tangents at the z that was last evaluated. */
static miqp_real miqp__diagonal_proof(miqp__diagonal *p, const miqp__model *model)
{
    int n = p->n;
    const miqp_real *weight = p->weight + MIQP__HULL_SIDES * n, *t = p->z;
    miqp_real total = miqp__absolute_sum(weight, p->count), bound = 0, size = p->size, stretch = 1;
    for (int k = 0; k < p->count; k++)
        bound += weight[k] / total * p->surfaces[k].offset;
    for (int i = 0; i < n; i++) {
        miqp_real slope = 0, curved = 0, d = 0;
        for (int k = 0; k < p->count; k++) {
            const miqp__surface *surface = &p->surfaces[k];
            miqp_real part = weight[k] / total;
            curved += part * (surface->is_perturbation ? p->Q_t[i] + surface->d[i] * t[i]
                                                       : surface->share * p->convex_t[i]);
            slope += part * surface->linear[i];
            d += part * surface->d[i];
            size += 2 * part * miqp__abs(surface->d[i]) * p->half[i] * p->half[i];
        }
        bound +=
            miqp__least_on_domain(model, i, p->centre[i], slope + curved, -d) - curved * t[i] / 2;
        if (t[i] != 0) /* an iterate may lie outside the box */
            stretch = miqp__max(miqp__abs(t[i]) / p->half[i], stretch);
    }
    return p->constant + bound - miqp__sum_error(n + p->count) * size * stretch * stretch;
}

/* [SECTION diagonal subproblem] -----------------------------------------------------------------
 *
 * A primal-dual interior-point method for: minimise v subject to convex c_j(z) + slack_j = 0.
 * Newton's step towards weight_j slack_j = mu solves
 *
 *     (sum_j weight_j c_j'' + weight_j / slack_j c_j' c_j'^T) dz  =  -e_v - sum_j pull_j c_j',
 *
 * with pull_j = (mu + weight_j (c_j + slack_j)) / slack_j. A domain may have any number of gaps, so
 * a variable carries the chords of a few, and takes another when the solution falls below it.
 */

enum { MIQP__SUBPROBLEM_STEPS = 80, MIQP__CHORD_PASSES = 12 }; /* 20 and 2 are usual */

static inline miqp_real miqp__constraint_pull(const miqp__diagonal *p, int j, miqp_real mu)
{
    return (mu + p->weight[j] * (p->value[j] + p->slack[j])) / p->slack[j];
}

/* Builds the lower triangle of Newton's matrix, and the right side in `step`. */
static void miqp__subproblem_system(miqp__diagonal *p, miqp__search *s, miqp_real mu)
{
    int n = p->n, order = 2 * n + 1, sides = MIQP__HULL_SIDES * n;
    miqp_real *M = p->matrix, of_Q = 0, of_convex = 0;
    miqp__fill(M, 0, order * order);
    miqp__fill(p->step, 0, order);
    p->step[2 * n] = -1;
    for (int k = 0; k < p->count && miqp__charge(s, order * order / 2); k++) {
        const miqp__surface *surface = &p->surfaces[k];
        miqp_real weight = p->weight[sides + k], stiffness = weight / p->slack[sides + k];
        of_Q += surface->is_perturbation ? weight : 0;
        of_convex += weight * surface->share;
        for (int i = 0; surface->is_perturbation && i < n; i++)
            M[i * order + i] += weight * surface->d[i];
        for (int a = 0; a < order; a++)
            if (surface->gradient[a] != 0)
                miqp__axpy(M + a * order, stiffness * surface->gradient[a], surface->gradient,
                           a + 1);
        miqp__axpy(p->step, -miqp__constraint_pull(p, sides + k, mu), surface->gradient, order);
    }
    for (int j = 0; j < sides; j++) {
        const miqp__hull_side *side = &p->sides[j];
        int t = j / MIQP__HULL_SIDES, y = n + t;
        miqp_real slope = 2 * side->square * p->z[t] + side->slope;
        miqp_real stiffness = p->weight[j] / p->slack[j], pull = miqp__constraint_pull(p, j, mu);
        M[t * order + t] += 2 * side->square * p->weight[j] + stiffness * slope * slope;
        M[y * order + t] += stiffness * slope * side->lift;
        M[y * order + y] += stiffness * side->lift * side->lift;
        p->step[t] -= pull * slope;
        p->step[y] -= pull * side->lift;
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            M[i * order + j] += p->is_free[i] * p->is_free[j] *
                                (of_Q * s->model->Q[i * n + j] +
                                 (of_convex > 0 ? of_convex * p->convex[i * n + j] : 0));
    for (int a = 0; a < order; a++) /* a little more on the diagonal outweighs rounding */
        M[a * order + a] = p->is_free[a] > 0 ? M[a * order + a] * (1 + 16 * MIQP__EPSILON) : 1;
}

/* One damped Newton step towards mu. Returns its length, or 0 if there is none. */
static miqp_real miqp__subproblem_step(miqp__diagonal *p, miqp__search *s, miqp_real mu)
{
    int n = p->n, order = 2 * n + 1, sides = MIQP__HULL_SIDES * n;
    miqp_real *weight_step = p->value, fastest = 0;
    miqp__subproblem_system(p, s, mu);
    if (miqp__stopped(s) || !miqp__factor(s, p->matrix, order))
        return 0;
    miqp__solve_lower(p->matrix, order, order, p->step);
    miqp__solve_transposed(p->matrix, order, order, p->step);
    for (int j = 0; j < sides + p->count; j++) {
        int i = j / MIQP__HULL_SIDES;
        miqp_real rise = j >= sides
                             ? miqp__dot(p->surfaces[j - sides].gradient, p->step, order)
                             : (2 * p->sides[j].square * p->z[i] + p->sides[j].slope) * p->step[i] +
                                   p->sides[j].lift * p->step[n + i];
        p->slack_step[j] = -p->value[j] - p->slack[j] - rise;
        weight_step[j] = (mu - p->weight[j] * p->slack_step[j]) / p->slack[j] - p->weight[j];
        fastest = miqp__max(-p->slack_step[j] / p->slack[j], fastest);
        fastest = miqp__max(-weight_step[j] / p->weight[j], fastest);
    }
    if (!miqp__all_finite(weight_step, sides + p->count))
        return 0;
    miqp_real length = 1 / miqp__max(fastest / MIQP__R(0.95), 1); /* stay off the boundary */
    miqp__axpy(p->z, length, p->step, order);
    miqp__axpy(p->slack, length, p->slack_step, sides + p->count);
    miqp__axpy(p->weight, length, weight_step, sides + p->count);
    return length;
}

/* Solves with the chords at hand, to the relative accuracy, and raises the proven bound. */
static void miqp__subproblem_solve(miqp__diagonal *p, miqp__search *s, miqp_real accuracy)
{
    int n = p->n, sides = MIQP__HULL_SIDES * n, all = sides + p->count;
    miqp_real mu = (p->swing + s->gap_floor) / MIQP__R(all), length = MIQP__R(0.5);
    miqp__fill(p->z, 0, 2 * n + 1);
    for (int i = 0; i < n; i++)
        p->z[n + i] = p->half[i] * p->half[i] * (1 - p->is_free[n + i] / 4);
    p->z[2 * n] = miqp__diagonal_evaluate(p, s->model) + MIQP__R(p->count) * mu;
    for (int j = 0; j < all; j++) {
        miqp_real least = j < sides ? p->z[n + j / MIQP__HULL_SIDES] / 4 : MIQP__R(p->count) * mu;
        p->slack[j] = miqp__max((j < sides ? 0 : p->z[2 * n]) - p->value[j], least);
        p->weight[j] = mu / p->slack[j];
    }
    for (int step = 0; length > 0; step++) {
        miqp_real height = p->constant + miqp__diagonal_evaluate(p, s->model);
        miqp_real gap = miqp__dot(p->weight, p->slack, all);
        for (int j = 0; j < all; j++)
            gap += p->weight[j] * miqp__abs(p->value[j] + p->slack[j]);
        s->open_bound = p->bound = miqp__max(miqp__diagonal_proof(p, s->model), p->bound);
        miqp_real scale = miqp__max(miqp__min(miqp__abs(height), p->swing), s->gap_floor);
        if (gap <= accuracy * scale || step == MIQP__SUBPROBLEM_STEPS ||
            !miqp__charge(s, 8LL * n * (n + p->count)))
            break;
        /* A short step shows that the path was lost, so the next one centres more. */
        length = miqp__subproblem_step(
            p, s, miqp__clamp(1 - length, MIQP__R(0.1), MIQP__R(0.7)) * gap / MIQP__R(all));
    }
}

/* Gives each variable that lies below the chord of its gap that chord, for its slackest one.
 * Returns whether any did so by more than `accuracy`. */
static int miqp__add_chords(miqp__diagonal *p, const miqp__model *model, miqp_real accuracy)
{
    int n = p->n, has_added = 0;
    for (int i = 0; i < n; i++) {
        miqp_real t = p->z[i], x = miqp__clamp(p->centre[i] + t, model->lower[i], model->upper[i]);
        miqp_real left = miqp__value_below(model, i, x) - p->centre[i];
        miqp_real right = miqp__value_above(model, i, x) - p->centre[i];
        miqp__hull_side chord = {0, left + right, -1, -left * right};
        miqp_real depth = chord.slope * t + chord.constant - p->z[n + i];
        int first = MIQP__HULL_SIDES * i + 2, slackest = first;
        int is_new = left < right && p->is_free[n + i] > 0 &&
                     depth > accuracy * (right - left) * (right - left);
        for (int j = first; j < first + MIQP__HULL_SIDES - 2; j++) {
            is_new &= p->sides[j].lift == 0 || p->sides[j].slope != chord.slope;
            if (p->sides[j].lift == 0 ||
                (p->sides[slackest].lift != 0 && p->slack[j] > p->slack[slackest]))
                slackest = j;
        }
        if (is_new)
            p->sides[slackest] = chord;
        has_added |= is_new;
    }
    return has_added;
}

/* Solves over the whole hulls. Returns the height of the highest surface at the solution. */
static miqp_real miqp__subproblem(miqp__diagonal *p, miqp__search *s, miqp_real accuracy)
{
    int passes = 0;
    do
        miqp__subproblem_solve(p, s, accuracy);
    while (!miqp__stopped(s) && ++passes < MIQP__CHORD_PASSES &&
           miqp__add_chords(p, s->model, accuracy));
    return miqp__diagonal_evaluate(p, s->model);
}

/* [SECTION diagonal engine] ---------------------------------------------------------------------
 *
 * Algorithm 1 solves the subproblem, and asks the diagonal barrier for the perturbation that is
 * highest at the solution: the one of least sum (y_i - t_i^2) d_i, with a toll on positive d_i,
 * without which none may be least. Algorithm 1+ then adds product cuts too. Let Q+ be the convex
 * part of Q, and bound each other product of B = Q - share Q+ by McCormick's inequality
 *
 *     B_ij t_i t_j  >=  |B_ij| (|half_j t_i + sign(B_ij) half_i t_j| - half_i half_j).
 *
 * The cut's height is concave in the share, so the paper's linear program is a search along [0, 1].
 */

/* The toll, against the mean of y_i - t_i^2. The paper prints their sum, but on its own problems
 * that leaves the bound ten times further from the semidefinite one than its tables do. */
#define MIQP__TOLL MIQP__R(0.07)
#define MIQP__ROUGH MIQP__R(0.003) /* of the solves before the last: more accuracy gains nothing */
enum { MIQP__SURFACES = 20, MIQP__SHARE_STEPS = 16 }; /* the paper's limit; thirds of [0, 1] */

/* The caller's perturbations, in the caller's units. */
typedef struct {
    miqp_real *d;
    int *count;
} miqp__perturbations;

typedef struct {
    miqp__diagonal diagonal;
    miqp__perturbations given; /* by miqp_perturbations; else its pointers are NULL */
} miqp__diagonal_bound;

/* Makes the next surface a perturbation, whose d is left to fill. */
static miqp__surface *miqp__next_perturbation(miqp__diagonal *p)
{
    miqp__surface *surface = &p->surfaces[p->count];
    surface->is_perturbation = 1;
    surface->share = surface->offset = 0;
    miqp__copy(surface->linear, p->g, p->n);
    return surface;
}

/* Puts the best perturbation for z in the next surface; the first is the best for the box. */
static const miqp__surface *miqp__separate_perturbation(miqp__diagonal *p, miqp__search *s)
{
    int n = p->n;
    miqp_real *below = p->spare, *above = below + n, toll = p->count ? MIQP__TOLERANCE : 1;
    miqp_real fixed = miqp__largest(p->half, n) > 0 ? miqp__largest(p->half, n) / 64 : 1;
    for (int i = 0; i < n; i++) {
        below[i] = p->count ? miqp__max(p->z[n + i] - p->z[i] * p->z[i], 0) : 0;
        toll += below[i] > 0 ? MIQP__TOLL * below[i] / (p->half[i] * p->half[i] * MIQP__R(n)) : 0;
    }
    for (int i = 0; i < n; i++)
        above[i] = below[i] + toll * (p->half[i] > 0 ? p->half[i] * p->half[i] : fixed * fixed);
    miqp__surface *surface = miqp__next_perturbation(p);
    miqp__perturb(s, s->model->Q, n, below, above, MIQP__ROUGH, p->matrix, surface->d);
    return surface;
}

/* Q+ is a sum of squares, with enough on its diagonal to stay semidefinite when rounded. */
static void miqp__convex_part(miqp__diagonal *p, miqp__search *s)
{
    int n = p->n;
    miqp_real *values = p->spare, *vectors = p->matrix + n * n;
    MIQP_ASSERT(p->matrix);
    miqp__copy(p->matrix, s->model->Q, n * n);
    miqp__eigen(s, p->matrix, n, values, vectors);
    for (int k = 0; k < n; k++) {
        miqp_real *v = vectors + k * n;
        miqp__scale(v, miqp__sqrt(miqp__max(values[k], 0)), n);
        for (int i = 0; values[k] > 0 && i < n && miqp__charge(s, i); i++)
            miqp__axpy(p->convex + i * n, v[i], v, i + 1);
    }
    for (int i = 0; i < n; i++) {
        p->convex[i * n + i] *= 1 + MIQP__R(n) * miqp__sum_error(n);
        for (int j = 0; j <= i; j++) {
            p->convex[j * n + i] = p->convex[i * n + j];
            p->size += 4 * miqp__abs(p->convex[i * n + j]) * p->half[i] * p->half[j];
        }
    }
}

/* Puts the highest product cut of this share in the next surface, and returns its height at z. */
static miqp_real miqp__product_cut(miqp__diagonal *p, const miqp_real *Q, miqp_real share)
{
    int n = p->n;
    const miqp_real *t = p->z, *half = p->half;
    miqp__surface *surface = miqp__next_perturbation(p);
    surface->is_perturbation = 0;
    surface->share = share;
    for (int i = 0; i < n; i++) {
        miqp_real sum = 0;
        surface->d[i] = share * p->convex[i * n + i] - Q[i * n + i];
        for (int j = 0; j < i; j++) {
            miqp_real entry = Q[i * n + j] - share * p->convex[i * n + j], size = miqp__abs(entry);
            miqp_real side = size * half[j] * t[i] + entry * half[i] * t[j] < 0 ? -1 : 1;
            surface->linear[i] += side * size * half[j];
            surface->linear[j] += side * entry * half[i];
            sum += size * half[j];
        }
        surface->offset -= sum * half[i];
    }
    return miqp__surface_height(p, surface);
}

static miqp_real miqp__separate_product(miqp__diagonal *p, miqp__search *s)
{
    miqp_real low = 0, high = 1;
    for (int step = 0; step < MIQP__SHARE_STEPS && miqp__charge(s, 4LL * p->n * p->n); step++) {
        miqp_real third = (high - low) / 3;
        if (miqp__product_cut(p, s->model->Q, low + third) <
            miqp__product_cut(p, s->model->Q, high - third))
            low += third;
        else
            high -= third;
    }
    return miqp__product_cut(p, s->model->Q, (low + high) / 2);
}

/* Adds surfaces for at most `rounds` rounds, while one cuts the solution off. */
static void miqp__diagonal_rounds(miqp__diagonal *p, miqp__search *s, int rounds, int has_products)
{
    for (int round = 0, known = -1; round < rounds && known < p->count; round++) {
        miqp_real height = miqp__subproblem(p, s, 3 * MIQP__ROUGH);
        if (miqp__stopped(s))
            return;
        height += MIQP__TOLERANCE * miqp__abs(height);
        known = p->count;
        p->count += miqp__surface_height(p, miqp__separate_perturbation(p, s)) > height;
        if (has_products)
            p->count += miqp__separate_product(p, s) > height;
    }
    miqp__subproblem(p, s, MIQP__TOLERANCE / 16);
}

/* Takes the caller's perturbations, raised by a hair so that a singular one can be proven. */
static int miqp__take_perturbations(miqp__diagonal *p, miqp__search *s,
                                    const miqp__perturbations *given)
{
    int n = p->n;
    const miqp_real *Q = s->model->Q;
    for (; p->count < *given->count; p->count++) {
        miqp_real *d = miqp__next_perturbation(p)->d;
        for (int i = 0; i < n; i++)
            d[i] = given->d[p->count * n + i] / s->objective_scale;
        if (miqp__prove_definite(s, Q, d, n, p->matrix))
            continue;
        for (int i = 0; i < n; i++)
            d[i] += MIQP__R(n + 2) * miqp__sum_error(n) *
                    (miqp__abs(Q[i * n + i]) + miqp__abs(d[i]) + 1);
        if (!miqp__prove_definite(s, Q, d, n, p->matrix)) {
            s->result.index = miqp__stopped(s) ? -1 : p->count;
            return miqp__stop(s, MIQP_INVALID_VALUE, "d has a row that does not make Q convex");
        }
    }
    return !miqp__stopped(s);
}

static int miqp__most_surfaces(const miqp_options *options)
{
    return options->cut_pool ? options->cut_pool : (int)MIQP__SURFACES;
}

MIQP__NOINLINE static void miqp__diagonal_bound_layout(void *state, const miqp__model *model,
                                                       const miqp_options *options,
                                                       miqp__arena *arena)
{
    miqp__diagonal_bound stand_in, *e = MIQP__STATE(miqp__diagonal_bound, state, stand_in);
    int has_products = options->relaxation == MIQP_RELAX_DIAGONAL_PLUS;
    miqp__diagonal_layout(&e->diagonal, arena, model->n,
                          (has_products ? 3 : 1) * miqp__most_surfaces(options), has_products);
}

static void miqp__diagonal_root_bound(void *state, miqp__search *s)
{
    miqp__diagonal_bound *e = (miqp__diagonal_bound *)state;
    miqp__diagonal *p = &e->diagonal;
    const miqp__perturbations *given = e->given.count ? &e->given : NULL;
    const miqp__model *model = s->model;
    int n = model->n, has_products = s->options->relaxation == MIQP_RELAX_DIAGONAL_PLUS;
    int most = miqp__most_surfaces(s->options);
    for (int i = 0; i < n; i++)
        if (!miqp__is_finite(model->upper[i] - model->lower[i]))
            miqp__stop_at(s, MIQP_UNSUPPORTED, "the diagonal bounds need finite bounds", i, -1);
    if (miqp__stopped(s))
        return;
    miqp__diagonal_load(p, model);
    if (!miqp__is_finite(p->size))
        miqp__stop(s, MIQP_NUMERICAL, "the objective overflows on the box");
    if (miqp__stopped(s) || (given && !miqp__take_perturbations(p, s, given)))
        return;
    if (has_products)
        miqp__fill(p->convex, 0, n * n);
    if (p->count == 0) {
        miqp__separate_perturbation(p, s);
        p->count = 1;
    }
    miqp__diagonal_rounds(p, s, most - p->count, 0);
    if (has_products && !miqp__stopped(s)) {
        miqp__convex_part(p, s);
        miqp__diagonal_rounds(p, s, most, 1);
    }
    for (; given && *given->count < p->count; ++*given->count)
        for (int i = 0; i < n; i++)
            given->d[*given->count * n + i] =
                s->objective_scale * p->surfaces[*given->count].d[i] + 0;
    for (int i = 0; i < n; i++)
        p->z[i] = miqp__clamp(p->centre[i] + p->z[i], model->lower[i], model->upper[i]);
    if (miqp__has_constraints(model))
        miqp__stop(s, MIQP_BOUND, "the relaxation was solved; it leaves out the rows");
    miqp__report_bound(s, p->bound, p->z);
}

static const miqp__engine miqp__diagonal_engine = MIQP__BOUND_ENGINE(
    MIQP_AUTO, miqp__diagonal_bound, miqp__diagonal_bound_layout, miqp__diagonal_root_bound);

/* [SECTION diagonal entry points] ---------------------------------------------------------------
 *
 * The diagonal barrier by itself, and Algorithm 1 with the caller's list of perturbations.
 */

static int miqp__check_slopes(miqp_result *result, const miqp_real *below, const miqp_real *above,
                              int n)
{
    for (int i = 0; i < n; i++) {
        miqp_real left = below ? below[i] : 1, right = above ? above[i] : 1;
        if (!(left >= 0 && left <= right && right > 0 && right < MIQP__INF))
            return miqp__set_status(result, MIQP_INVALID_VALUE,
                                    "slopes must be finite, with 0 <= below <= above and above > 0",
                                    i);
    }
    return 1;
}

MIQP_DEF miqp_result miqp_convexify(const miqp_real *Q, int n, const miqp_real *below,
                                    const miqp_real *above, const miqp_options *options,
                                    miqp_real *d)
{
    miqp_options own;
    miqp__search s;
    memset(&s, 0, sizeof s);
    s.result = miqp__blank_result();
    if (n < 0 || n > MIQP__MOST_VARIABLES)
        miqp__set_status(&s.result, MIQP_INVALID_SIZE, "n is negative or too large", -1);
    else if (n && !(Q && d))
        miqp__set_status(&s.result, MIQP_MISSING_ARRAY, "Q or d is NULL", -1);
    if (miqp__stopped(&s) ||
        !miqp__check_finite(&s.result, Q, n * n, "Q has a NaN or infinite entry") ||
        !miqp__check_slopes(&s.result, below, above, n) ||
        !miqp__check_options(&s.result, options, 0, &own))
        return s.result;
    miqp__open_search(&s, &own, miqp__now());
    s.objective_scale = 1;
    miqp__arena arena = miqp__arena_in(NULL, 0);
    miqp__take_reals(&arena, 2 * n + 4, n);
    s.result.bytes = miqp__arena_bytes(&arena);
    void *memory = miqp__acquire(options, &s.result);
    if (!memory)
        return s.result;

    arena = miqp__arena_in(memory, s.result.bytes);
    miqp_real *symmetric = miqp__take_reals(&arena, 2 * n + 4, n), *ones = symmetric + n * n;
    miqp_real *found = ones + n, accuracy = options && options->gap > 0 ? own.gap : MIQP__R(1e-3);
    miqp__symmetrise(symmetric, Q, MIQP__R(0.5), n);
    miqp__fill(ones, 1, n);
    miqp_real cost = miqp__perturb(&s, symmetric, n, below ? below : ones, above ? above : ones,
                                   accuracy, found + n, found);
    miqp__update_result(&s);
    if (miqp__is_finite(cost)) {
        miqp__stop(&s, MIQP_BOUND, "the perturbed matrix is proven convex");
        miqp__copy(d, found, n);
        s.result.found = 1;
        s.result.objective = cost;
    } else {
        miqp__set_status(&s.result, MIQP_NUMERICAL, "the perturbation or its cost overflows", -1);
    }
    miqp__release(options, memory);
    return s.result;
}

MIQP_DEF miqp_result miqp_perturbations(const miqp_problem *problem, const miqp_options *options,
                                        miqp_real *d, int *count, int capacity, miqp_real *x)
{
    miqp_options own;
    miqp_result result = miqp__blank_result();
    if (!miqp__check_problem(&result, problem) || !miqp__check_options(&result, options, 0, &own))
        return result;
    if (!d || !count)
        miqp__set_status(&result, MIQP_MISSING_ARRAY, "d or count is NULL", -1);
    else if (capacity < 1 || capacity > INT_MAX / 16 / (problem->n + 1) || *count < 0 ||
             *count > capacity)
        miqp__set_status(&result, MIQP_INVALID_SIZE,
                         "capacity is below 1 or too large, or count is not within it", -1);
    else
        miqp__check_finite(&result, d, *count * problem->n, "d has a NaN or infinite entry");
    if (result.status != MIQP_UNSOLVED)
        return result;
    own.relaxation = MIQP_RELAX_DIAGONAL;
    own.cut_pool = capacity;
    void *memory;
    miqp_solver *solver = miqp__solver_for(problem, &own, &miqp__diagonal_engine, &memory, &result);
    if (!solver)
        return result;
    miqp__search *s = &solver->search;
    if (miqp__begin_solve(solver, &result, miqp__now())) {
        miqp__diagonal_bound *e =
            (miqp__diagonal_bound *)miqp__claim(&solver->workspace, solver->engine, s);
        e->given.d = d;
        e->given.count = count;
        if (!miqp__stopped(s))
            miqp__diagonal_root_bound(e, s);
        result = miqp__end_solve(solver, x);
    }
    miqp__release(options, memory);
    return result;
}

#else
MIQP__ABSENT_ENGINE(miqp__diagonal_engine, MIQP_AUTO, MIQP_NO_PAPER_BOUNDS);

MIQP_DEF miqp_result miqp_convexify(const miqp_real *Q, int n, const miqp_real *below,
                                    const miqp_real *above, const miqp_options *options,
                                    miqp_real *d)
{
    (void)Q;
    (void)n;
    (void)below;
    (void)above;
    (void)options;
    (void)d;
    return miqp__refusal(MIQP__LEFT_OUT(MIQP_NO_PAPER_BOUNDS));
}

MIQP_DEF miqp_result miqp_perturbations(const miqp_problem *problem, const miqp_options *options,
                                        miqp_real *d, int *count, int capacity, miqp_real *x)
{
    (void)d;
    (void)count;
    (void)capacity;
    return miqp__bound_by(&miqp__diagonal_engine, MIQP_RELAX_DIAGONAL, problem, options, x);
}
#endif

/* [SECTION reductions] --------------------------------------------------------------------------
 *
 * What presolve does to its own copy of the model. It fixes a variable by closing its bounds, and drops a
 * row by opening its sides.
 *
 * - Propagation fixes variables and tightens the discrete ones. What it finds for continuous ones
 *   is not kept: those bounds only repeat the rows, and would make the relaxations degenerate.
 * - A row with one free variable becomes a bound. A row that the box cannot break is dropped.
 * - If f rises with x_i all over the box, and no row minds a smaller x_i, then some optimum has x_i
 *   at its lower bound; likewise the other way.
 * - A free variable t that occurs only in f, as c t, and in one quadratic row, as g(x) + a t, will
 *   rest on the side b that stops it. So t = (b - g(x)) / a, and the row moves into the objective.
 *
 * The last two discard runners-up, and are left out when the K best are wanted.
 *
 * No rounding is forgiven, as a chain of rows can blow it up. Bounds are rounded outwards, and f is
 * lowered to make up for new coefficients. A reduction that cannot be made safe is left out.
 */

/* The range over which a slope of rounding size is charged: all of it, unless a bound is missing. */
static inline miqp_real miqp__charged_extent(miqp_real extent)
{
    return extent < MIQP__INF ? extent : MIQP__SMALL_EXTENT;
}

enum { MIQP__DEEP_PASSES = 8 }; /* passes that propagate and look at slopes; few models need 3 */

/* A variable that is gone from the model: it takes the value that puts its row on this side. */
typedef struct {
    int variable, row;
    miqp_real side;
} miqp__substitution;

typedef struct {
    miqp__model model;   /* the given one, but with vectors of its own */
    miqp__search search; /* a child search on it */
    miqp_real *Q;        /* room for a Q of its own, if a row may move into the objective */
    miqp__substitution *postsolve_stack;
    int postsolve_count;
    miqp_real *lower, *upper; /* scratch */
} miqp__reducer;

MIQP__NOINLINE static void miqp__reducer_layout(miqp__reducer *state, const miqp__model *given,
                                                miqp__arena *arena)
{
    miqp__reducer stand_in, *r = MIQP__STATE(miqp__reducer, state, stand_in);
    int n = given->n, may_substitute = given->term_count > 0;
    r->model = *given;
    miqp__vectors_layout(&r->model, arena);
    r->Q = miqp__take_reals(arena, may_substitute ? n : 0, n);
    r->postsolve_stack = MIQP__TAKE(arena, miqp__substitution, may_substitute ? n : 0, 1);
    r->lower = miqp__take_reals(arena, n, 1);
    r->upper = miqp__take_reals(arena, n, 1);
}

/* Starts again from the search's model. */
static void miqp__copy_model(miqp__reducer *r, const miqp__search *s)
{
    const miqp__model *given = s->model;
    miqp__model *model = &r->model;
    miqp__copy(model->c, given->c, given->n);
    miqp__copy(model->lower, given->lower, given->n);
    miqp__copy(model->upper, given->upper, given->n);
    miqp__copy(model->row_lower, given->row_lower, given->m);
    miqp__copy(model->row_upper, given->row_upper, given->m);
    model->Q = given->Q;
    model->constant = given->constant;
    model->undercut = given->undercut;
    r->postsolve_count = 0;
    miqp__open_child(&r->search, s, model, MIQP__UNLIMITED);
}

/* Gives the substituted variables of x their values, the last one first: its row may hold others. */
static void miqp__postsolve(const miqp__reducer *r, miqp_real *x)
{
    for (int k = r->postsolve_count - 1; k >= 0; k--) {
        const miqp__substitution *step = &r->postsolve_stack[k];
        x[step->variable] = 0;
        miqp__sum rest = miqp__row_sum(&r->model, step->row, x);
        x[step->variable] = (step->side - rest.value - rest.error) /
                            miqp__element(&r->model.A, step->row, step->variable);
    }
}

static inline int miqp__is_fixed(const miqp__model *model, int i)
{
    return model->lower[i] == model->upper[i];
}

static inline int miqp__is_dropped(const miqp__model *model, int k)
{
    return model->row_lower[k] == -MIQP__INF && model->row_upper[k] == MIQP__INF;
}

static void miqp__drop_row(miqp__model *model, int k)
{
    model->row_lower[k] = -MIQP__INF;
    model->row_upper[k] = MIQP__INF;
}

static int miqp__is_in_a_set(const miqp__model *model, int i)
{
    for (int k = 0; k < model->sos_count; k++)
        for (int a = 0; a < model->sos[k].count; a++)
            if (model->sos[k].variables[a] == i)
                return 1;
    return 0;
}

static int miqp__is_in_a_term(const miqp__model *model, int k, int i)
{
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++)
        if (model->terms[t].i == i || model->terms[t].j == i)
            return 1;
    return 0;
}

/* A lower bound on sign * (row k) over the model's box. */
static miqp_real miqp__min_activity(const miqp__search *s, int k, miqp_real sign)
{
    const miqp__model *model = s->model;
    miqp__box box = miqp__box_of(s, model->lower, model->upper);
    miqp__row row = miqp__row_of(&model->A, k);
    miqp__activity total = {0, 0, 0, 0, 0};
    miqp_real size = 0;
    if (miqp__is_quadratic(model, k))
        total = miqp__quadratic_activity(&box, k, sign, &size);
    else
        for (int e = 0; e < row.count && !total.unbounded; e++) {
            miqp_real a = sign * miqp__entry(row, e);
            miqp_real least = a * (a > 0 ? model->lower : model->upper)[row.index[e]];
            miqp__add_activity(&total, least);
            size += miqp__abs(least);
        }
    return total.unbounded ? -MIQP__INF : total.least - miqp__row_error(model, k, size);
}

/* A lower bound on sign * (c_i + sum_{j != i} Q_ij x_j) over the model's box. */
static miqp_real miqp__min_slope(const miqp__model *model, int i, miqp_real sign)
{
    miqp_real least = sign * model->c[i], size = miqp__abs(least);
    for (int j = 0; j < model->n && least > -MIQP__INF; j++) {
        miqp_real q = j == i ? 0 : sign * model->Q[i * model->n + j];
        miqp_real part = miqp__times(q, q > 0 ? model->lower[j] : model->upper[j]);
        least += part;
        size += miqp__abs(part);
    }
    return miqp__max(least - MIQP__R(model->n) * MIQP__EPSILON * size, -MIQP__INF);
}

/* The side that row k sets to a move of x_i in the direction `sign`; infinite if there is none. */
static inline miqp_real miqp__side_ahead(const miqp__model *model, int k, int i, miqp_real sign)
{
    return sign * miqp__element(&model->A, k, i) > 0 ? model->row_upper[k] : model->row_lower[k];
}

/* Whether a row or a set might mind a move of x_i in the direction `sign`. */
static int miqp__is_locked(const miqp__model *model, int i, miqp_real sign)
{
    for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++) {
        int k = model->uses[u];
        if (miqp__is_finite(miqp__side_ahead(model, k, i, sign)) ||
            (!miqp__is_dropped(model, k) && miqp__is_in_a_term(model, k, i)))
            return 1;
    }
    return miqp__is_in_a_set(model, i);
}

/* The best value of x_i, which meets no row and only fixed variables in f, where its slope at 0 is b.
 * Infinite if there is none, or if it turns on the last digits of b. */
static miqp_real miqp__value_alone(miqp__model *model, int i, miqp__sum b)
{
    miqp_real q = model->Q[i * model->n + i], slope = miqp__total(b);
    miqp_real lower = model->lower[i], upper = model->upper[i];
    if (!(q > 0 || miqp__is_finite(upper - lower)))
        return q == 0 && slope == 0 ? miqp__nearest_value(model, i, 0) : MIQP__INF;

    /* The vertex -b / q, or the slope at the middle, takes up to four roundings. */
    miqp_real size = miqp__abs(slope) + (q > 0 ? 0 : -q * miqp__abs(lower + upper));
    miqp_real error = 2 * MIQP__EPSILON * size + miqp__sum_error(model->n) * miqp__abs(b.error);
    miqp_real least = miqp__best_value(model, i, 0, slope + error);
    miqp_real most = miqp__best_value(model, i, 0, slope - error);
    if (least == most)
        return least;
    if (!(q > 0) || miqp__is_discrete(model, i))
        return MIQP__INF;
    miqp__lower_by(&model->constant, error * error / q); /* f at this distance from the vertex */
    return miqp__best_value(model, i, 0, slope);
}

/* Fixes x_i if f alone decides its value. Returns whether it did. */
static int miqp__dual_fix(miqp__model *model, int i)
{
    const miqp_real *row = model->Q + i * model->n;
    miqp_real lower = model->lower[i], upper = model->upper[i], value = MIQP__INF;
    int may_fall = !miqp__is_locked(model, i, -1), may_rise = !miqp__is_locked(model, i, 1);
    int is_alone = may_fall && may_rise;
    miqp__sum slope = {model->c[i], 0};
    for (int j = 0; j < model->n && is_alone; j++)
        if (j != i && row[j] != 0) {
            is_alone = miqp__is_fixed(model, j);
            miqp__add_product(&slope, row[j], model->lower[j]);
        }
    miqp_real q = row[i];
    if (is_alone)
        value = miqp__value_alone(model, i, slope);
    if (!miqp__is_finite(value) && may_fall &&
        miqp__min_slope(model, i, 1) + miqp__times(q, q > 0 ? lower : (lower + upper) / 2) >= 0)
        value = lower;
    if (!miqp__is_finite(value) && may_rise &&
        miqp__min_slope(model, i, -1) - miqp__times(q, q > 0 ? upper : (lower + upper) / 2) >= 0)
        value = upper;
    if (!(miqp__abs(value) < (model->is_integer[i] ? MIQP__LAST_INTEGER : MIQP__INF)))
        return 0;
    model->lower[i] = model->upper[i] = value;
    return 1;
}

/* Turns row k, whose one free variable i is continuous and in no term, into bounds. `x` holds the
 * fixed values. Returns 0, and changes nothing, if the bounds would not do the row's job. */
static int miqp__row_to_bounds(miqp__model *model, int k, int i, miqp_real *x)
{
    miqp_real a = miqp__element(&model->A, k, i), end[2];
    int is_met = 1;
    x[i] = 0;
    miqp__sum rest = miqp__row_sum(model, k, x);
    for (int up = 0; up < 2; up++) {
        miqp_real sign = up ? 1 : -1, side = miqp__side_ahead(model, k, i, sign);
        end[up] = (side - rest.value - rest.error) / a + 0;
        if (miqp__is_finite(side)) {
            miqp__sum miss = rest;
            miqp__add(&miss, -side);
            miqp__add_product(&miss, a, end[up]);
            miqp_real outwards = -sign * miqp__total(miss) / a, negated = -sign * end[up];
            if (outwards != 0 && model->row_lower[k] == model->row_upper[k])
                return 0; /* no miqp_real solves the equation */
            miqp__lower_by(&negated, outwards);
            end[up] = -sign * negated + 0;
        }
        x[i] = end[up] = miqp__clamp(end[up], model->lower[i], model->upper[i]);
        is_met &= miqp__is_finite(end[up]) ? miqp__meets_row(model, k, x) : !miqp__is_finite(side);
    }
    if (is_met) {
        model->lower[i] = x[i] = end[0];
        model->upper[i] = end[1];
    }
    return is_met;
}

/* Drops row k, or a side of it, if it can. Returns 1 if a bound has moved, -1 if the row cannot be
 * met, and otherwise 0. */
static int miqp__reduce_row(miqp__reducer *r, int k)
{
    miqp__model *model = &r->model;
    const miqp__search *s = &r->search;
    miqp__row row = miqp__row_of(&model->A, k);
    miqp_real *x = r->lower, slack = model->row_tolerance[k] / 16;
    int free_count = 0, last = 0, is_exact = 1;
    for (int e = 0; e < row.count && free_count < 2; e++) {
        int i = row.index[e];
        x[i] = model->lower[i];
        free_count += !miqp__is_fixed(model, i);
        is_exact &= model->is_integer[i];
        last = miqp__is_fixed(model, i) ? last : i;
    }
    /* A real variable may have been fixed at a rounded value; the final check judges that. */
    if (free_count == 0 && !miqp__meets_row(model, k, x) &&
        (is_exact || miqp__min_activity(s, k, 1) > model->row_upper[k] ||
         -miqp__min_activity(s, k, -1) < model->row_lower[k]))
        return -1;
    int is_bound = free_count == 1 && !miqp__is_discrete(model, last) &&
                   miqp__element(&model->A, k, last) != 0 && !miqp__is_in_a_term(model, k, last) &&
                   miqp__row_to_bounds(model, k, last, x);
    if (free_count == 0 || is_bound ||
        ((model->row_lower[k] == -MIQP__INF ||
          miqp__min_activity(s, k, 1) >= model->row_lower[k] - slack) &&
         (model->row_upper[k] == MIQP__INF ||
          -miqp__min_activity(s, k, -1) <= model->row_upper[k] + slack)))
        miqp__drop_row(model, k);
    return is_bound;
}

/* Lowers f to cover an error of up to `curvature` x_i^2 / 2 + `slope` |x_i|. In a small box that is a
 * constant. Otherwise it comes off Q_ii, as slope |x| <= (e x^2 + slope^2 / e) / 2 for any e > 0. */
static void miqp__cover_rounding(miqp__model *model, int i, miqp_real curvature, miqp_real slope)
{
    miqp_real *q = &model->Q[i * model->n + i], e = MIQP__EPSILON * *q;
    miqp_real extent = miqp__extent(model, i);
    if (extent < MIQP__SMALL_EXTENT) {
        miqp__lower_by(&model->constant, (curvature * extent / 2 + slope) * extent);
    } else if (e > 0 && slope > 0) {
        miqp__lower_by(&model->constant, slope * slope / (2 * e));
        miqp__lower_by(q, curvature + e);
    } else {
        miqp__lower_by(&model->constant, slope * miqp__charged_extent(extent));
        miqp__lower_by(q, curvature);
    }
}

/* *to += (weight.value + weight.error) * value. Returns a bound on what that loses. */
static miqp_real miqp__add_weighted(miqp_real *to, miqp__sum weight, miqp_real value)
{
    miqp__sum sum = {*to, 0};
    miqp__add_product(&sum, weight.value, value);
    *to = sum.value;
    return miqp__abs(sum.error) + miqp__abs(weight.error * value);
}

/* Moves the row of x_i into the objective, if x_i only carries its value. */
static void miqp__substitute_epigraph(miqp__reducer *r, int i)
{
    miqp__model *model = &r->model;
    int n = model->n, k = -1, rows = 0;
    for (int u = model->first_use[i]; u < model->first_use[i + 1]; u++)
        if (!miqp__is_dropped(model, model->uses[u])) {
            k = model->uses[u];
            rows++;
        }
    if (rows != 1 || !miqp__is_quadratic(model, k) || miqp__is_discrete(model, i) ||
        model->c[i] == 0 || model->lower[i] > -MIQP__INF || model->upper[i] < MIQP__INF ||
        miqp__largest(model->Q + i * n, n) > 0 || miqp__is_in_a_term(model, k, i) ||
        miqp__is_in_a_set(model, i) || miqp__element(&model->A, k, i) == 0)
        return;
    miqp_real side = miqp__side_ahead(model, k, i, -model->c[i]);
    miqp_real a = miqp__element(&model->A, k, i);
    miqp__sum weight = {-model->c[i] / a, 0}, residual = {model->c[i], 0};
    miqp__add_product(&residual, weight.value, a);
    weight.error = miqp__total(residual) / a;
    if (!miqp__is_finite(weight.value * side))
        return;

    /* f += weight (row - side). A product's error is shared as |x_i x_j| <= (x_i^2 + x_j^2) / 2. */
    if (model->Q != r->Q)
        miqp__copy(r->Q, model->Q, n * n);
    model->Q = r->Q;
    miqp_real *curvature_error = r->lower;
    miqp__fill(curvature_error, 0, n);
    for (int t = model->first_term[k]; t < model->first_term[k + 1]; t++)
        for (int mirror = 0; mirror < 2; mirror++) {
            const miqp__term *term = &model->terms[t];
            int row = mirror ? term->j : term->i, column = mirror ? term->i : term->j;
            curvature_error[row] +=
                miqp__add_weighted(&model->Q[row * n + column], weight, term->value);
        }
    miqp__lower_by(&model->constant, miqp__add_weighted(&model->constant, weight, -side));
    for (int j = 0; j < n; j++)
        if (j != i)
            miqp__cover_rounding(
                model, j, curvature_error[j],
                miqp__add_weighted(&model->c[j], weight, miqp__element(&model->A, k, j)));
    model->c[i] = model->lower[i] = model->upper[i] = 0;
    miqp__drop_row(model, k);
    miqp__substitution step = {i, k, side};
    r->postsolve_stack[r->postsolve_count++] = step;
}

/* Returns 0 if the model is proven infeasible. */
static int miqp__imply_bounds(miqp__reducer *r, int *has_changed)
{
    miqp__model *model = &r->model;
    miqp__copy(r->lower, model->lower, model->n);
    miqp__copy(r->upper, model->upper, model->n);
    if (!miqp__propagate(&r->search, r->lower, r->upper))
        return 0;
    for (int i = 0; i < model->n; i++)
        if (miqp__is_discrete(model, i) || r->lower[i] == r->upper[i]) {
            *has_changed |= r->lower[i] > model->lower[i] || r->upper[i] < model->upper[i];
            model->lower[i] = r->lower[i];
            model->upper[i] = r->upper[i];
        }
    return 1;
}

/* Applies the reductions until none is left. Returns 0 if the model is proven infeasible. */
static int miqp__reduce(miqp__reducer *r)
{
    miqp__model *model = &r->model;
    miqp__search *s = &r->search;
    int n = model->n;
    for (int pass = 0, has_changed = 1; has_changed; pass++) {
        int is_deep = pass < MIQP__DEEP_PASSES, may_discard = is_deep && s->pool_size == 1;
        has_changed = 0;
        for (int k = 0; k < model->m; k++) {
            int outcome = miqp__is_dropped(model, k) ? 0 : miqp__reduce_row(r, k);
            if (outcome < 0) {
                s->result.row = k;
                return 0;
            }
            has_changed |= outcome;
        }
        if (is_deep && miqp__has_constraints(model) && !miqp__imply_bounds(r, &has_changed))
            return 0;
        for (int i = 0; i < n && may_discard; i++) {
            if (model->term_count && pass == 0)
                miqp__substitute_epigraph(r, i);
            has_changed |= !miqp__is_fixed(model, i) && miqp__dual_fix(model, i);
            may_discard = miqp__charge(s, 4LL * n);
        }
        if (!miqp__charge(s, 4LL * (model->entry_count + model->term_count)))
            break;
    }
    return 1;
}

/* [SECTION colours] -----------------------------------------------------------------------------
 *
 * Partitions and colourings give each item a row x_1 + ... + x_k = 1 of binaries, one for each
 * colour. If exchanging any two colours in all those rows leaves the model as it was, then each
 * point has up to k! twins. One of them numbers the colours in the order of their first use, along
 * any list of the items; so the j-th item of a list needs only the first j colours. The list starts
 * with items that repel each other, as they are the ones that use new colours.
 */

/* The number of colours if row k picks one of several binaries, and else 0. */
static int miqp__colours_of(const miqp__model *model, int k)
{
    miqp__row row = miqp__row_of(&model->A, k);
    int is_choice = model->row_lower[k] == 1 && model->row_upper[k] == 1;
    for (int e = 0; is_choice && e < row.count; e++)
        is_choice = miqp__entry(row, e) == 1 && miqp__is_binary(model, row.index[e]);
    return is_choice ? row.count : 0;
}

/* Whether some row is row k with its variables renamed. */
static int miqp__has_symmetric_row(const miqp__model *model, int k, const int *twin)
{
    miqp__row row = miqp__row_of(&model->A, k);
    int is_twin = row.count == 0, i = is_twin ? 0 : twin[row.index[0]];
    for (int u = model->first_use[i]; !is_twin && u < model->first_use[i + 1]; u++) {
        int l = model->uses[u];
        is_twin = miqp__row_of(&model->A, l).count == row.count &&
                  model->row_lower[l] == model->row_lower[k] &&
                  model->row_upper[l] == model->row_upper[k];
        for (int e = 0; is_twin && e < row.count; e++)
            is_twin = miqp__element(&model->A, l, twin[row.index[e]]) == miqp__entry(row, e);
    }
    return is_twin;
}

/* Whether the first colour and the given one can be exchanged. */
static int miqp__is_colour_symmetric(miqp__search *s, int colours, int colour, int *twin)
{
    const miqp__model *model = s->model;
    int n = model->n, is_same = 1;
    for (int i = 0; i < n; i++)
        twin[i] = i;
    for (int k = 0; k < model->m && is_same; k++)
        if (miqp__colours_of(model, k) == colours) {
            const unsigned short *item = miqp__row_of(&model->A, k).index;
            for (int a = 0; a < colours; a++) /* no variable may serve two items */
                is_same &= twin[item[a]] == item[a];
            twin[item[0]] = item[colour];
            twin[item[colour]] = item[0];
        }
    for (int i = 0; i < n && is_same; i++) {
        is_same = miqp__charge(s, 2LL * n) && model->c[twin[i]] == model->c[i];
        for (int j = 0; j < i + 1 && is_same; j++)
            is_same = model->Q[twin[i] * n + twin[j]] == model->Q[i * n + j];
    }
    for (int k = 0; k < model->m && is_same; k++)
        is_same = miqp__charge(s, model->m + n) && miqp__has_symmetric_row(model, k, twin);
    return is_same;
}

/* `list` has room for n. */
static void miqp__break_colour_symmetry(miqp__reducer *r, int *list)
{
    miqp__model *model = &r->model;
    miqp__search *s = &r->search;
    int n = model->n, colours = 0;
    for (int k = 0; k < model->m && colours < 2; k++)
        colours = miqp__colours_of(model, k);
    for (int colour = 1; colour < colours; colour++)
        if (model->term_count || model->sos_count ||
            !miqp__is_colour_symmetric(s, colours, colour, list))
            return;
    for (int rank = 0; rank < colours - 1 && miqp__charge(s, n * n); rank++) {
        const unsigned short *chosen = NULL;
        miqp_real highest = -MIQP__INF;
        for (int k = 0; k < model->m; k++) {
            const unsigned short *item = miqp__row_of(&model->A, k).index;
            if (miqp__colours_of(model, k) != colours) /* which leaves out those already listed */
                continue;
            miqp_real score = rank ? 0 : miqp__absolute_sum(model->Q + item[0] * n, n);
            for (int before = 0; before < rank; before++)
                score += model->Q[item[0] * n + list[before]];
            chosen = score > highest ? item : chosen;
            highest = miqp__max(score, highest);
        }
        if (!chosen)
            return;
        list[rank] = chosen[0];
        for (int a = rank + 1; a < colours; a++)
            model->upper[chosen[a]] = 0;
    }
}

/* [SECTION missing bounds] ----------------------------------------------------------------------
 *
 * The main engine needs a finite box, and a box of moderate size. Bounds that are missing, or wide,
 * are derived, and never assumed. Once a point is known, f(x) <= cutoff is one more row.
 *
 * - Propagation.
 * - A convex row g(x) <= 0. For any price p > 0, a convex QP over the linear rows and the box
 *   proves g(x) - p x_i >= B, and so x_i <= -B / p. For g = 0 that is the LP over the rows. A row
 *   that is convex only where the domain is wide becomes convex with terms (a'x - l)(a'x - u) <= 0
 *   from the constraints that have two sides.
 * - Dominance: beyond some point, f rises with x_i and no row needs x_i to be larger.
 * - Branching: each piece of the domain turns out empty or bounded.
 */

#ifdef MIQP_FLOAT
#define MIQP__WIDE 1e3f /* a range of this width costs the main engine half its digits */
#else
#define MIQP__WIDE 1e5
#endif

#ifndef MIQP_NO_LOWRANK

enum {
    MIQP__PRICES = 12, /* tried each way, a factor of 4 apart */
    MIQP__SECANT_TRIES = 8,
    MIQP__PIECE_DEPTH = 64,
    MIQP__BOUNDING_WORK = 1 << 28 /* for branching, and each trial box: under a second */
};

typedef struct {
    int variable, is_second;
    miqp_real lower[2], upper[2]; /* of the far piece, and of the near one */
} miqp__halves;

/* A model whose one row is f(x) <= cutoff, for propagation. */
typedef struct {
    miqp__model model;
    miqp__row_queue queue;
} miqp__objective_row;

static void miqp__objective_row_layout(miqp__objective_row *row, int n, miqp__arena *arena)
{
    memset(row, 0, sizeof *row);
    row->model.n = row->model.entry_count = n;
    row->model.m = 1;
    row->model.term_count = n * (n + 1) / 2;
    miqp__model_layout(&row->model, arena, NULL);
    miqp__row_queue_layout(&row->queue, &row->model, arena);
}

static void miqp__load_objective_row(miqp__objective_row *row, const miqp__model *model)
{
    miqp__model *own = &row->model;
    own->lower = model->lower;
    own->upper = model->upper;
    own->is_integer = model->is_integer;
    own->first_hole = model->first_hole;
    own->holes = model->holes;
    own->row_lower[0] = -MIQP__INF;
    own->row_tolerance[0] = 0;
    miqp__begin_rows(own);
    miqp__end_row(own, miqp__load_terms(model->Q, model->n, own->terms), model->c);
    miqp__index_columns(own);
}

typedef struct {
    miqp__objective_row objective;
    miqp__heuristics *heuristics;
    miqp__local local; /* over all variables; its QP also serves the convex rows */
    miqp_real *x, *lower, *upper, *hull_lower, *hull_upper;
    miqp__halves *path; /* of the branching: the way to the piece at hand */
} miqp__obbt;

/* Returns NULL while counting. */
MIQP__NOINLINE static miqp__obbt *miqp__obbt_layout(const miqp__model *model, miqp__arena *arena)
{
    miqp__obbt stand_in, *placed = MIQP__TAKE(arena, miqp__obbt, 1, 1);
    miqp__obbt *b = MIQP__STATE(miqp__obbt, placed, stand_in);
    miqp_real **vectors[] = {&b->x, &b->lower, &b->upper, &b->hull_lower, &b->hull_upper};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = miqp__take_reals(arena, model->n, 1);
    b->path = MIQP__TAKE(arena, miqp__halves, MIQP__PIECE_DEPTH, 1);
    miqp__objective_row_layout(&b->objective, model->n, arena);

    miqp__local_layout(&b->local, model, model->n, arena);
    return placed;
}

/* Whether the end of x_i's range in the direction `sign` is missing or wide. */
static inline int miqp__is_loose(const miqp__box *box, int i, miqp_real sign)
{
    return box->upper[i] - box->lower[i] > MIQP__WIDE &&
           (sign > 0 ? box->upper[i] : -box->lower[i]) > MIQP__WIDE / 2;
}

static int miqp__count_loose(const miqp__box *box)
{
    int count = 0;
    for (int i = 0; i < box->model->n; i++)
        count += miqp__is_loose(box, i, -1) + miqp__is_loose(box, i, 1);
    return count;
}

/* The variable without a usable bound whose other bound is nearest to 0, or -1. */
static int miqp__unbounded_variable(const miqp__model *model, const miqp_real *lower,
                                    const miqp_real *upper)
{
    int chosen = -1;
    for (int i = 0; i < model->n; i++) {
        miqp_real limit = model->is_integer[i] ? 2 * MIQP__LAST_INTEGER : MIQP__INF;
        if (lower[i] < upper[i] && miqp__max(-lower[i], upper[i]) >= limit &&
            (chosen < 0 ||
             miqp__max(lower[i], -upper[i]) < miqp__max(lower[chosen], -upper[chosen])))
            chosen = i;
    }
    return chosen;
}

/* Adds weight (a'x - lower)(a'x - upper), which is at most 0, for each of the QP's constraints that
 * has two sides of moderate size. */
static void miqp__add_secants(miqp__local *l, miqp_real weight)
{
    int n = l->qp.n;
    for (int k = 0; k < n + l->qp.m; k++) {
        miqp_real lower = l->qp.lower[k], upper = l->qp.upper[k];
        miqp_real *a = l->row;
        miqp__fill(a, 0, n);
        if (k < n)
            a[k] = 1;
        else
            miqp__add_row(a, 1, &l->qp.A, k - n);
        miqp_real unit = miqp__power_below(miqp__largest(a, n)), w = weight / unit / unit;
        miqp_real reach = miqp__max(-lower, upper);
        if (reach > MIQP__WIDE * unit)
            continue;
        for (int i = 0; i < n; i++)
            if (a[i] != 0)
                miqp__axpy(l->H + i * n, 2 * w * a[i], a, n);
        miqp__axpy(l->c, -w * (lower + upper), a, n);
        l->qp.constant +=
            w * lower * upper -
            16 * MIQP__EPSILON * (miqp__abs(l->qp.constant) + MIQP__R(n) * w * reach * reach);
    }
}

/* Makes the QP's objective a convex function that is at most 0 wherever sign * (row k of `owner`)
 * keeps its side; for k = -1, the function 0. Returns 0 if it finds none. */
static int miqp__load_form(miqp__local *l, miqp__search *s, const miqp__model *owner, int k,
                           miqp_real sign)
{
    int n = l->qp.n;
    miqp__fill(l->H, 0, n * n);
    miqp__fill(l->c, 0, n);
    l->qp.constant = 0;
    if (k < 0)
        return 1;
    miqp__add_row(l->c, sign, &owner->A, k);
    l->qp.constant =
        (sign > 0 ? -owner->row_upper[k] : owner->row_lower[k]) - owner->row_tolerance[k];
    for (int t = owner->first_term[k]; t < owner->first_term[k + 1]; t++) {
        l->H[owner->terms[t].i * n + owner->terms[t].j] += sign * owner->terms[t].value;
        l->H[owner->terms[t].j * n + owner->terms[t].i] += sign * owner->terms[t].value;
    }
    miqp_real size = miqp__largest(l->H, n * n), weight = miqp__power_below(size) / 4;
    for (int tries = 0; size > 0 && tries < MIQP__SECANT_TRIES; tries++, weight *= 4) {
        miqp__copy(l->factor, l->H, n * n);
        /* The given matrix may be singular. One with secants must be definite, but for empty rows,
         * or large weights would hide a small negative eigenvalue. */
        miqp_real error = miqp__cholesky_error(n + (tries ? l->qp.m : 0));
        for (int i = 0; i < n; i++)
            l->factor[i * n + i] +=
                error * ((tries ? -2 : 1) * l->H[i * n + i] + MIQP__EPSILON * size);
        if (miqp__cholesky(s, l->factor, n, 0) == n) {
            for (int i = 0; tries && i < n; i++) /* for the rounding of the secants' entries */
                l->H[i * n + i] *= 1 - error;
            return 1;
        }
        if (!miqp__charge(s, (long long)n * (n + s->model->entry_count)))
            return 0;
        miqp__add_secants(l, weight);
    }
    return size == 0;
}

/* The bound on sign * x_i that the loaded form gives at one price. */
static miqp_real miqp__bound_at_price(miqp__local *l, miqp__search *s, int i, miqp_real sign,
                                      miqp_real price)
{
    miqp_real c = l->c[i];
    l->c[i] -= sign * price;
    price = sign * (c - l->c[i]); /* as it was rounded */
    l->qp.is_stale = 1;
    if (miqp__qp_solve(&l->qp, s, MIQP__INF) != MIQP_OPTIMAL)
        miqp__qp_reset(&l->qp);
    l->c[i] = c;
    return price > 0 ? miqp__min(-l->qp.bound / price, MIQP__INF) : MIQP__INF;
}

/* Caps the wide ends by a form, as for miqp__load_form. */
static void miqp__bound_by_form(miqp__local *l, miqp__search *s, miqp__box *box,
                                const miqp__model *owner, int k, miqp_real row_sign)
{
    const miqp__model *model = s->model;
    int n = l->qp.n = model->n;
    if (box->is_empty || !miqp__count_loose(box))
        return;
    l->qp.m = 0;
    miqp__clear_matrix(&l->qp.A, n);
    for (int row = 0; row < model->m; row++)
        if (!miqp__is_quadratic(model, row)) {
            miqp__fill(l->row, 0, n);
            miqp__add_row(l->row, 1, &model->A, row);
            miqp__append_row(&l->qp.A, l->row, NULL);
            l->qp.lower[n + l->qp.m] = model->row_lower[row] - 2 * miqp__side_error(model, row);
            l->qp.upper[n + l->qp.m++] = model->row_upper[row] + 2 * miqp__side_error(model, row);
        }
    miqp__copy(l->qp.lower, box->lower, n);
    miqp__copy(l->qp.upper, box->upper, n);
    if (!miqp__load_form(l, s, owner, k, row_sign))
        return;
    miqp__qp_load(&l->qp);
    miqp__qp_reset(&l->qp);
    miqp_real first =
        miqp__power_below(miqp__max(miqp__largest(l->H, n * n), miqp__largest(l->c, n)));
    for (int end = 0; end < 2 * n && !box->is_empty && !miqp__stopped(s); end++) {
        int i = end / 2;
        miqp_real sign = end % 2 ? 1 : -1;
        if (!miqp__is_loose(box, i, sign))
            continue;
        miqp_real best = miqp__bound_at_price(l, s, i, sign, first);
        for (int way = 0; way < 2 && k >= 0; way++) { /* the bound is unimodal in the price */
            miqp_real price = first;
            for (int tries = 0; tries < MIQP__PRICES && (way == 0 || best < MIQP__INF); tries++) {
                miqp_real bound =
                    miqp__bound_at_price(l, s, i, sign, price = way ? 4 * price : price / 4);
                if (bound >= best && best < MIQP__INF)
                    break;
                best = bound;
            }
        }
        box->is_empty |= best == -MIQP__INF;
        best += 4 * MIQP__EPSILON * miqp__abs(best);
        miqp__tighten_bound(box, i, sign, best, best + MIQP__TOLERANCE);
    }
}

/* Propagates f(x) <= cutoff, and then the rows. Returns 0 if the box holds nothing better. */
static int miqp__propagate_cutoff(miqp__objective_row *row, miqp__search *s, miqp_real *lower,
                                  miqp_real *upper)
{
    miqp__box box = miqp__box_of(s, lower, upper);
    miqp_real level = s->cutoff - s->model->constant;
    row->model.row_upper[0] = level + MIQP__EPSILON * miqp__abs(level);
    box.model = &row->model;
    box.queue = row->queue;
    miqp__discard(s, s->cutoff);
    return !miqp__is_empty_box(s->model, lower, upper) &&
           miqp__propagate_rows(s, box, -1, miqp__propagate_quadratic) &&
           miqp__propagate(s, lower, upper);
}

/* Tightens the box for as long as wide ends go. Returns 0 if nothing in it can beat the cutoff. */
static int miqp__derive_bounds(miqp__obbt *b, miqp__search *s, miqp__box box)
{
    const miqp__model *model = s->model;
    for (int before = INT_MAX;
         !box.is_empty && miqp__count_loose(&box) < before && !miqp__stopped(s);) {
        before = miqp__count_loose(&box);
        box.is_empty = !miqp__propagate_cutoff(&b->objective, s, box.lower, box.upper);
        if (model->m > model->quadratic_row_count)
            miqp__bound_by_form(&b->local, s, &box, model, -1, 1);
        if (b->objective.model.row_upper[0] < MIQP__INF)
            miqp__bound_by_form(&b->local, s, &box, &b->objective.model, 0, 1);
        for (int k = 0; k < model->m; k++) {
            int holds_loose = 0;
            miqp__row row = miqp__row_of(&model->A, k);
            for (int e = 0; e < row.count && miqp__is_quadratic(model, k); e++)
                holds_loose |=
                    miqp__is_loose(&box, row.index[e], -1) || miqp__is_loose(&box, row.index[e], 1);
            if (holds_loose && model->row_upper[k] < MIQP__INF)
                miqp__bound_by_form(&b->local, s, &box, model, k, 1);
            if (holds_loose && model->row_lower[k] > -MIQP__INF)
                miqp__bound_by_form(&b->local, s, &box, model, k, -1);
        }
    }
    return !box.is_empty;
}

/* Caps sign * x_i in the model where a step back would hurt neither f nor any row. */
static void miqp__bound_by_dominance(miqp__model *model, const miqp__search *s, int i,
                                     miqp_real sign)
{
    miqp_real lower = model->lower[i], upper = model->upper[i];
    miqp_real q = model->Q[i * model->n + i], slope = miqp__min_slope(model, i, sign);
    miqp_real enough = q > 0 ? -slope / q : q == 0 && slope >= 0 ? -MIQP__INF : MIQP__INF;
    model->lower[i] = model->upper[i] = 0;
    for (int u = model->first_use[i]; u < model->first_use[i + 1] && enough < MIQP__INF; u++) {
        int k = model->uses[u];
        miqp_real a = sign * miqp__element(&model->A, k, i), way = a > 0 ? 1 : -1;
        miqp_real side = way * miqp__side_ahead(model, k, i, -sign);
        if (miqp__is_in_a_term(model, k, i))
            enough = MIQP__INF;
        else if (miqp__is_finite(side))
            enough = miqp__max((side - miqp__min_activity(s, k, way)) / miqp__abs(a), enough);
    }
    model->lower[i] = lower;
    model->upper[i] = upper;
    enough = enough > -MIQP__INF ? enough + 4 * MIQP__EPSILON * miqp__abs(enough) : 0;
    if (!(enough < MIQP__LAST_INTEGER) || miqp__is_in_a_set(model, i))
        return;
    if (sign > 0)
        model->upper[i] = miqp__value_above(model, i, miqp__clamp(enough, lower, upper));
    else
        model->lower[i] = miqp__value_below(model, i, miqp__clamp(-enough, lower, upper));
}

/* Adds the box to the hull of the pieces that are left. */
static void miqp__widen_hull(miqp__obbt *b, int n)
{
    for (int i = 0; i < n; i++) {
        b->hull_lower[i] = miqp__min(b->lower[i], b->hull_lower[i]);
        b->hull_upper[i] = miqp__max(b->upper[i], b->hull_upper[i]);
    }
}

/* Splits a range that is unbounded: at 0 if both ends are, and else well beyond its near end. */
static miqp__halves miqp__fork_range(const miqp__model *model, int i, miqp_real lower,
                                     miqp_real upper)
{
    int is_up = upper >= -lower;
    miqp_real inner = miqp__max(lower, -upper);
    miqp_real at = inner < -MIQP__WIDE ? 0 : (is_up ? 1 : -1) * (1 + 16 * miqp__max(inner, 0));
    miqp__halves fork = {i, 0, {lower, lower}, {upper, upper}};
    fork.lower[!is_up] = miqp__value_above(model, i, miqp__clamp(at, lower, upper));
    fork.upper[is_up] = miqp__value_below(model, i, miqp__clamp(at, lower, upper));
    return fork;
}

/* Splits unbounded ranges, the far piece first, until each piece is empty or bounded. If that ends
 * in time, the model's box becomes their hull. Returns 0 if all are empty. */
static int miqp__bound_by_branching(miqp__obbt *b, miqp__model *model, miqp__search *s)
{
    miqp__box box = miqp__box_of(s, b->lower, b->upper);
    long long until = s->result.work + MIQP__BOUNDING_WORK;
    int n = model->n, depth = 0;
    miqp__fill(b->hull_lower, MIQP__INF, n);
    miqp__fill(b->hull_upper, -MIQP__INF, n);
    do {
        miqp__copy(b->lower, model->lower, n);
        miqp__copy(b->upper, model->upper, n);
        for (const miqp__halves *fork = b->path; fork < b->path + depth; fork++) {
            b->lower[fork->variable] = fork->lower[fork->is_second];
            b->upper[fork->variable] = fork->upper[fork->is_second];
        }
        int has_points = miqp__derive_bounds(b, s, box);
        int i = has_points ? miqp__unbounded_variable(model, b->lower, b->upper) : -1;
        if (!miqp__charge(s, 256LL * n) || s->result.work > until ||
            (i >= 0 &&
             (depth == MIQP__PIECE_DEPTH || miqp__max(b->lower[i], -b->upper[i]) > MIQP__WIDE)))
            return 1;
        if (i >= 0) {
            b->path[depth++] = miqp__fork_range(model, i, b->lower[i], b->upper[i]);
            continue;
        }
        if (has_points)
            miqp__widen_hull(b, n);
        while (depth > 0 && b->path[depth - 1].is_second++)
            depth--;
    } while (depth > 0);
    if (b->hull_lower[0] > b->hull_upper[0])
        return 0;
    miqp__copy(model->lower, b->hull_lower, n);
    miqp__copy(model->upper, b->hull_upper, n);
    return 1;
}

/* [SECTION enclosure] ---------------------------------------------------------------------------
 *
 * What runs before the main engine. Where bounds stay missing it looks for points, at last with the
 * engine itself in trial boxes, of which only the points are kept. The problem is unbounded if a
 * ray x + t d from a feasible x stays feasible for large t while f falls for ever. The data are
 * rational, so some such ray meets the integers again and again. Failing all that, the model is
 * refused.
 */

enum { MIQP__TRIAL_BOXES = 3, MIQP__TRIAL_GROWTH = 32, MIQP__RAY_STARTS = 8 };

/* Where sign * (row k) goes along x + t d: 1 to infinity, -1 to minus infinity, 0 nowhere. What is
 * within the rounding of d counts as 0. */
static int miqp__trend(const miqp__model *model, int k, miqp_real sign, const miqp_real *x,
                       const miqp_real *d)
{
    miqp_real noise = 16 * miqp__cholesky_error(model->n), slope = 0, slope_size = 0;
    miqp_real curve_size = 0;
    miqp__sum curve = {0, 0};
    miqp__row row = miqp__row_of(&model->A, k);
    for (int e = 0; e < row.count; e++) {
        miqp_real part = miqp__entry(row, e) * d[row.index[e]];
        slope += part;
        slope_size += miqp__abs(part);
    }
    for (const miqp__term *term = model->terms + model->first_term[k];
         term < model->terms + model->first_term[k + 1]; term++) {
        miqp_real a = miqp__rounded_product(term->value, d[term->i]), b = term->value * d[term->j];
        slope += a * x[term->j] + b * x[term->i];
        slope_size += miqp__abs(a * x[term->j]) + miqp__abs(b * x[term->i]);
        miqp__add_product(&curve, a, d[term->j]);
        curve.error += miqp__product_error(term->value, d[term->i], a) * d[term->j];
        curve_size += miqp__abs(a * d[term->j]);
    }
    miqp_real curvature = sign * miqp__total(curve);
    if (curvature < -noise * curve_size)
        return -1;
    if (!(curvature <= 16 * MIQP__EPSILON * noise * curve_size &&
          sign * slope <= noise * slope_size))
        return 1;
    return sign * slope < -noise * slope_size ? -1 : 0;
}

/* Follows the local solver from near 0. Returns whether that shows a ray from the best point. */
static int miqp__finds_ray(miqp__obbt *b, miqp__search *s, miqp_real spread)
{
    const miqp__model *model = s->model;
    miqp_real *d = b->x;
    int n = model->n;
    for (int i = 0; i < n; i++) {
        int is_held =
            miqp__is_finite(model->upper[i] - model->lower[i]) || miqp__is_in_a_set(model, i);
        b->lower[i] = is_held ? s->points[i] : model->lower[i];
        b->upper[i] = is_held ? s->points[i] : model->upper[i];
        b->x[i] = miqp__clamp(spread * miqp__normal(&s->random), b->lower[i], b->upper[i]);
    }
    miqp__solve_locally(&b->local, s, b->x, b->lower, b->upper);
    miqp_real length = miqp__largest(b->local.step, b->local.qp.n);
    if (!(length > 0))
        return 0;
    for (int i = 0; i < n; i++) {
        d[i] = b->local.place[i] < 0 ? 0 : b->local.step[b->local.place[i]] / length;
        if (d[i] * d[i] < MIQP__EPSILON || miqp__is_finite(d[i] > 0 ? b->upper[i] : b->lower[i]))
            d[i] = 0;
    }
    for (int k = 0; k < model->m; k++)
        if ((model->row_upper[k] < MIQP__INF && miqp__trend(model, k, 1, s->points, d) > 0) ||
            (model->row_lower[k] > -MIQP__INF && miqp__trend(model, k, -1, s->points, d) > 0))
            return 0;
    return miqp__trend(&b->objective.model, 0, 1, s->points, d) < 0;
}

typedef struct {
    miqp__model model, trial_model;    /* the given one, each with a box of its own */
    miqp__search search, trial_search; /* children on those */
    miqp__workspace workspace;         /* in which the derivation and the main engine take turns */
} miqp__enclosure;

static void miqp__enclosure_layout(void *state, const miqp__model *model,
                                   const miqp_options *options, miqp__arena *arena)
{
    miqp__enclosure *e = (miqp__enclosure *)state;
    miqp_real *boxes = miqp__take_reals(arena, 4, model->n);
    if (!e) {
        miqp__reserve(&miqp__lowrank_engine, model, options, arena);
        miqp__obbt_layout(model, arena);
        miqp__heuristics_layout(model, arena);
        return;
    }
    e->model = e->trial_model = *model;
    e->model.lower = boxes;
    e->model.upper = boxes + model->n;
    e->trial_model.lower = boxes + 2 * model->n;
    e->trial_model.upper = boxes + 3 * model->n;
    miqp__workspace_layout(&e->workspace, arena);
}

static miqp__obbt *miqp__begin_derivation(miqp__enclosure *e)
{
    miqp__arena arena = miqp__borrow(&e->workspace);
    miqp__obbt *b = miqp__obbt_layout(&e->model, &arena);
    b->heuristics = miqp__heuristics_layout(&e->model, &arena);
    miqp__load_objective_row(&b->objective, &e->model);
    return b;
}

/* Sets the trial box, in which wide ranges keep only a radius around 0; for a radius of 0, all. Then
 * looks for points in it, from the continuous optimum. */
static void miqp__look_for_points(miqp__enclosure *e, miqp__obbt *b, miqp_real radius)
{
    const miqp__model *model = &e->model;
    miqp_real *lower = e->trial_model.lower, *upper = e->trial_model.upper;
    int n = model->n;
    for (int i = 0; i < n; i++) {
        int is_cut = radius > 0 && model->upper[i] - model->lower[i] > MIQP__WIDE;
        b->x[i] = miqp__nearest_value(model, i, 0);
        lower[i] = is_cut ? miqp__nearest_value(model, i, b->x[i] - radius) : model->lower[i];
        upper[i] = is_cut ? miqp__nearest_value(model, i, b->x[i] + radius) : model->upper[i];
    }
    miqp__search *trial = &e->trial_search;
    miqp__open_child(trial, &e->search, &e->trial_model, MIQP__UNLIMITED);
    if (miqp__solve_locally(&b->local, trial, b->x, lower, upper))
        miqp__find_points(b->heuristics, trial, b->x, lower, upper,
                          64LL * n * (n * n + model->entry_count));
    miqp__close_trial(&e->search, trial);
}

/* Runs the main engine in the trial box for a while, which overwrites the derivation's memory. */
static void miqp__search_trial_box(miqp__enclosure *e)
{
    miqp__search *trial = &e->trial_search;
    miqp__open_child(trial, &e->search, &e->trial_model, MIQP__BOUNDING_WORK);
    trial->rest_bound = -MIQP__INF; /* what is proven in there must not be reported */
    miqp__run(&e->workspace, &miqp__lowrank_engine, trial);
    miqp__close_trial(&e->search, trial);
}

/* Tightens the enclosure's box as far as it can. Returns 0 if nothing in it can beat the cutoff. */
static int miqp__find_box(miqp__enclosure *e)
{
    miqp__model *model = &e->model;
    miqp__search *s = &e->search;
    miqp__box box = miqp__box_of(s, model->lower, model->upper);
    miqp__obbt *b = miqp__begin_derivation(e);
    miqp_real radius = 0;
    for (int trial = -1; trial <= MIQP__TRIAL_BOXES && !miqp__stopped(s); trial++) {
        /* A point: none at first, then from the heuristics, and then from ever larger boxes. */
        if (trial >= 0)
            miqp__look_for_points(e, b, radius);
        if (trial >= 1) {
            miqp__search_trial_box(e);
            b = miqp__begin_derivation(e);
        }
        if (trial >= 0)
            radius = MIQP__R(MIQP__TRIAL_GROWTH) * miqp__max(radius, MIQP__R(0.5));

        /* A ray from it, or else bounds. */
        for (int start = 0; start < MIQP__RAY_STARTS && s->result.found; start++)
            if (miqp__finds_ray(b, s, MIQP__R(start * start)))
                miqp__stop(s, MIQP_UNBOUNDED, "the objective is unbounded along a ray");
        for (int end = 0; end < 2 * model->n && s->pool_size == 1 && miqp__charge(s, model->n);
             end++)
            if (miqp__is_loose(&box, end / 2, end % 2 ? 1 : -1))
                miqp__bound_by_dominance(model, s, end / 2, end % 2 ? 1 : -1);
        if (!miqp__derive_bounds(b, s, box))
            return 0;
        if (!miqp__count_loose(&box) ||
            (trial >= 1 && miqp__unbounded_variable(model, box.lower, box.upper) < 0))
            return 1;
    }
    return miqp__bound_by_branching(b, model, s);
}

static void miqp__enclosing_search(void *state, miqp__search *s)
{
    miqp__enclosure *e = (miqp__enclosure *)state;
    miqp__search *own = &e->search;
    miqp__copy(e->model.lower, s->model->lower, s->model->n);
    miqp__copy(e->model.upper, s->model->upper, s->model->n);
    miqp__open_child(own, s, &e->model, MIQP__UNLIMITED);
    miqp__box box = miqp__box_of(own, e->model.lower, e->model.upper);

    int has_points = !miqp__count_loose(&box) || miqp__find_box(e);
    int i = has_points ? miqp__unbounded_variable(&e->model, box.lower, box.upper) : -1;
    if (!has_points)
        own->open_bound = MIQP__INF;
    else if (i >= 0)
        miqp__stop_at(own, MIQP_UNSUPPORTED,
                      "a variable needs bounds: none follow from the rows or the objective", i, -1);
    else if (!miqp__stopped(own))
        miqp__run(&e->workspace, &miqp__lowrank_engine, own);
    miqp__close_child(s, own);
    miqp__take_ending(s, &own->result);
}

static const miqp__engine miqp__enclosing_engine = {MIQP_LOWRANK,
                                                    sizeof(miqp__enclosure),
                                                    MIQP__STARTS_AFRESH,
                                                    miqp__refuses_nothing,
                                                    miqp__enclosure_layout,
                                                    miqp__enclosing_search,
                                                    NULL,
                                                    NULL,
                                                    NULL};

/* [SECTION enumeration] -------------------------------------------------------------------------
 *
 * A search with no relaxation at all: propagate, and halve the narrowest integer range. Its nodes
 * cost a fiftieth of the main engine's, which pays where products of a few small integers make
 * every relaxation weak, as in trim loss. It gives up at a leaf that real variables keep open.
 */

typedef struct {
    miqp__driver driver;
    miqp__objective_row objective;
    miqp_real *x;
} miqp__enumeration;

static const char *miqp__enumeration_refuses(const miqp__model *model, const miqp_options *options)
{
    (void)options;
    return model->quadratic_row_count ? NULL : "enumeration is for quadratic rows";
}

MIQP__NOINLINE static void miqp__enumeration_layout(void *state, const miqp__model *model,
                                                    const miqp_options *options, miqp__arena *arena)
{
    const int nodes_per_variable = 32; /* a halving takes two, so this is for ranges of 65536 */
    miqp__enumeration stand_in, *e = MIQP__STATE(miqp__enumeration, state, stand_in);
    miqp__tree_size size = {nodes_per_variable * model->n + 1, 0, 0, 0, 1};
    miqp__driver_layout(&e->driver, model, options, arena, size);
    miqp__objective_row_layout(&e->objective, model->n, arena);
    e->x = miqp__take_reals(arena, model->n, 1);
}

static void miqp__enumeration_visit(void *state, const miqp__node *node)
{
    miqp__enumeration *e = (miqp__enumeration *)state;
    miqp__driver *d = &e->driver;
    miqp__search *s = d->s;
    (void)node;
    d->is_diving = 1;
    if (!miqp__propagate_cutoff(&e->objective, s, d->lower, d->upper)) {
        miqp__prune(d, MIQP__BY_CUTOFF);
        return;
    }

    miqp_real narrowest = MIQP__WIDE;
    int chosen = -1;
    for (int i = 0; i < s->model->n; i++) {
        miqp_real width = d->upper[i] - d->lower[i];
        if (s->model->is_integer[i] && width > 0 && width < narrowest) {
            narrowest = width;
            chosen = i;
        }
        e->x[i] = miqp__clamp(0, d->lower[i], d->upper[i]);
    }
    if (chosen >= 0) {
        miqp_real middle = d->lower[chosen] + miqp__floor(narrowest / 2);
        miqp__branch(d, chosen, miqp__value_below(s->model, chosen, middle),
                     miqp__value_above(s->model, chosen, middle + 1), d->lower[chosen]);
        return;
    }

    miqp__try_point(s, e->x);
    if (miqp__is_same_point(d->lower, d->upper, s->model->n))
        miqp__prune(d, MIQP__BY_ENUMERATION);
    else if (!miqp__propagate_cutoff(&e->objective, s, d->lower, d->upper))
        miqp__prune(d, MIQP__BY_CUTOFF);
    else
        miqp__stop(s, MIQP_UNSUPPORTED, "enumeration cannot bound continuous variables");
}

static void miqp__enumeration_search(void *state, miqp__search *s)
{
    miqp__enumeration *e = (miqp__enumeration *)state;
    miqp__open_tree(&e->driver, s);
    miqp__load_objective_row(&e->objective, s->model);
    miqp__branch_and_bound(&e->driver);
}

static const miqp__engine miqp__enumeration_engine = {MIQP_AUTO,
                                                      sizeof(miqp__enumeration),
                                                      MIQP__STARTS_AFRESH,
                                                      miqp__enumeration_refuses,
                                                      miqp__enumeration_layout,
                                                      miqp__enumeration_search,
                                                      NULL,
                                                      miqp__enumeration_visit,
                                                      NULL};

#else
MIQP__ABSENT_ENGINE(miqp__enclosing_engine, MIQP_LOWRANK, MIQP_NO_LOWRANK);
MIQP__ABSENT_ENGINE(miqp__enumeration_engine, MIQP_AUTO, MIQP_NO_LOWRANK);
#endif

/* [SECTION schedule] ------------------------------------------------------------------------------
 *
 * Which engine runs. The main engine takes everything, but spends some 1000 n^3 work even on an easy
 * tree. So MIQP_AUTO goes down a table of turns, and first tries the specialists that suit the model,
 * each for about as long as the main engine would need. A turn is a child search: its points and its
 * bound stay, for the next engine to go on from, and its tree is dropped.
 *
 * The sizes and budgets below are crossovers measured on the families of bench/.
 */

enum {
    MIQP__SMALL_BOX = 42,       /* variables; beyond this the ellipsoid engine seldom wins */
    MIQP__LARGE_MODEL = 56,     /* variables; below this a turn of the main engine costs little */
    MIQP__HUGE_MODEL = 512,     /* variables; from here a factorisation takes many milliseconds */
    MIQP__ELLIPSOID_TURN = 256, /* work, in units of n^3 */
    MIQP__LATTICE_TURN = 4096,  /* more, since convex problems are the main engine's weak side */
    MIQP__ACTIVESET_TURN = 64,
    MIQP__ENUMERATION_TURN = 1 << 16, /* work for each variable: a tenth of a millisecond */
    MIQP__LEAST_TURN = 1 << 24,       /* for the active-set engine: some milliseconds */
    MIQP__LAST_TURN = 1 << 30 /* for the main engine, at a gap that the active-set one left */
};

/* What an engine's turns have come to in this solve. */
typedef struct {
    int count, was_cut_short; /* in the last one, a part of the tree was left open */
    long long work;
    miqp_real bound;
} miqp__turns_taken;

typedef struct {
    miqp__search child;
    miqp_options options; /* of a child that computes another relaxation */
    miqp_result failure;  /* how the last engine gave up */
    int has_searched;     /* an engine has taken the model, and has come to its own end */
    miqp__turns_taken taken[MIQP__LAST_METHOD + 1];
    miqp_real convexity; /* as in a search; it lasts as long as the matrices */
    miqp__workspace workspace;
} miqp__schedule;

static void miqp__forget_matrices(miqp__schedule *plan)
{
    plan->workspace.owner = NULL;
    plan->convexity = MIQP__INF;
}

/* The convexity of Q, which is measured once. */
static miqp_real miqp__known_convexity(miqp__schedule *plan, miqp__search *s)
{
    int n = s->model->n;
    s->convexity = plan->convexity;
    if (s->convexity == MIQP__INF) {
        miqp__arena scratch = miqp__borrow(&plan->workspace);
        miqp_real *matrix = miqp__take_reals(&scratch, n, n);
        miqp__convexity(s, matrix, miqp__take_ints(&scratch, n));
        plan->convexity = miqp__stopped(s) ? MIQP__INF : s->convexity;
    }
    return s->convexity;
}

/* Each function down to the table gives the work that a turn gets, or 0 to pass it over. */

static inline long long miqp__cube(const miqp__search *s)
{
    return (long long)s->model->n * s->model->n * s->model->n;
}

static int miqp__is_lattice(const miqp__model *model)
{
    return model->discrete_count > 0 && !miqp__has_constraints(model) &&
           !miqp__non_lattice_domain(model);
}

/* If the active-set engine has its basis from the last solve, this one has declined before. */
static long long miqp__lattice_turn(miqp__schedule *plan, miqp__search *s)
{
    int has_declined = plan->workspace.owner == &miqp__activeset_engine;
    return miqp__is_lattice(s->model) && !has_declined ? MIQP__LATTICE_TURN * miqp__cube(s) : 0;
}

static long long miqp__ellipsoid_turn(miqp__schedule *plan, miqp__search *s)
{
    const miqp__model *model = s->model;
    (void)plan;
    for (int i = 0; i < model->n; i++)
        if (!(model->is_integer[i] && model->upper[i] - model->lower[i] < MIQP__WIDE))
            return 0;
    return MIQP__ELLIPSOID_TURN * miqp__cube(s) + (1 << 16);
}

/* Quadratic rows, mostly over integers. */
static long long miqp__enumeration_turn(miqp__schedule *plan, miqp__search *s)
{
    const miqp__model *model = s->model;
    (void)plan;
    int suits = model->quadratic_row_count && 4 * model->discrete_count >= 3 * model->n;
    return suits ? (long long)MIQP__ENUMERATION_TURN * model->n : 0;
}

/* A convex or nearly convex Q. The engine keeps large models that are mostly continuous. Where the
 * lattice engine has declined a large tree, this one's would be larger still. */
static long long miqp__activeset_turn(miqp__schedule *plan, miqp__search *s)
{
    const miqp__model *model = s->model;
    miqp_real convexity = miqp__known_convexity(plan, s);
    if (convexity == -MIQP__INF ||
        (convexity > 0 && model->discrete_count > MIQP__LARGE_MODEL && miqp__is_lattice(model)))
        return 0;
    if (convexity >= 0 && 2 * model->discrete_count <= model->n && model->n > MIQP__LARGE_MODEL)
        return MIQP__UNLIMITED;
    return MIQP__LEAST_TURN + MIQP__ACTIVESET_TURN * miqp__cube(s);
}

/* The main engine races the active-set one for about as much time, or tries the gap that it left. */
static long long miqp__race_turn(miqp__schedule *plan, miqp__search *s)
{
    const miqp__turns_taken *rival = &plan->taken[MIQP_ACTIVESET];
    (void)s;
    return !rival->count ? 0 : rival->was_cut_short ? 4 * rival->work : (long long)MIQP__LAST_TURN;
}

/* The active-set engine gets the rest, unless the main engine has proven more. */
static long long miqp__rematch_turn(miqp__schedule *plan, miqp__search *s)
{
    const miqp__turns_taken *own = &plan->taken[MIQP_ACTIVESET];
    return own->was_cut_short && !(s->open_bound > own->bound) ? MIQP__UNLIMITED : 0;
}

/* The main engine gets the rest, unless the active-set engine has come to its end. */
static long long miqp__main_turn(miqp__schedule *plan, miqp__search *s)
{
    const miqp__turns_taken *rival = &plan->taken[MIQP_ACTIVESET];
    (void)s;
    return !rival->count || (rival->count == 1 && rival->was_cut_short) ? MIQP__UNLIMITED : 0;
}

static inline long long miqp__last_resort(miqp__schedule *plan, miqp__search *s)
{
    (void)plan;
    (void)s;
    return MIQP__UNLIMITED;
}

typedef struct {
    const miqp__engine *engine;
    long long (*budget)(miqp__schedule *plan, miqp__search *s);
    int most_variables;
    int is_estimated; /* the budget is no limit, but the engine declines a tree that looks larger */
} miqp__turn;

static const miqp__turn miqp__auto_turns[] = {
    {&miqp__lattice_engine, miqp__lattice_turn, INT_MAX, 1},
    {&miqp__ellipsoid_engine, miqp__ellipsoid_turn, MIQP__SMALL_BOX, 0},
    {&miqp__enumeration_engine, miqp__enumeration_turn, MIQP__HUGE_MODEL - 1, 0},
    {&miqp__activeset_engine, miqp__activeset_turn, INT_MAX, 0},
    {&miqp__enclosing_engine, miqp__race_turn, INT_MAX, 0},
    {&miqp__activeset_engine, miqp__rematch_turn, INT_MAX, 0},
    {&miqp__enclosing_engine, miqp__main_turn, INT_MAX, 0},
#ifdef MIQP_NO_LOWRANK
    {&miqp__lattice_engine, miqp__last_resort, INT_MAX, 0},
    {&miqp__activeset_engine, miqp__last_resort, INT_MAX, 0},
    {&miqp__ellipsoid_engine, miqp__last_resort, INT_MAX, 0},
    {&miqp__sdp_engine, miqp__last_resort, INT_MAX, 0},
#endif
};
enum { MIQP__TURN_COUNT = sizeof miqp__auto_turns / sizeof *miqp__auto_turns };

/* By miqp_method, and by miqp_relaxation. */
static const miqp__engine *const miqp__methods[] = {NULL,
                                                    &miqp__enclosing_engine,
                                                    &miqp__ellipsoid_engine,
                                                    &miqp__lattice_engine,
                                                    &miqp__activeset_engine,
                                                    &miqp__sdp_engine};
#if defined MIQP_SMALL && !defined MIQP_NO_PAPER_BOUNDS /* miqp_perturbations alone links it */
MIQP__ABSENT_ENGINE(miqp__linked_diagonal_engine, MIQP_AUTO, MIQP_SMALL);
#else
#define miqp__linked_diagonal_engine miqp__diagonal_engine
#endif
static const miqp__engine *const miqp__relaxations[] = {NULL,
                                                        &miqp__sdp_engine,
                                                        &miqp__ellipsoid_engine,
                                                        &miqp__sdp_engine,
                                                        &miqp__sdp_engine,
                                                        &miqp__split_engine,
                                                        &miqp__linked_diagonal_engine,
                                                        &miqp__linked_diagonal_engine,
                                                        &miqp__lowrank_engine};

static int miqp__may_take(const miqp__turn *turn, const miqp__model *model,
                          const miqp_options *options)
{
    return model->n <= turn->most_variables && !turn->engine->refuses(model, options);
}

/* Only the engines that can take the given model are sized. Another may take what presolve leaves
 * of it, if it fits in the same place. */
static void miqp__reserve_for_schedule(const miqp__model *model, const miqp_options *options,
                                       miqp__arena *arena)
{
    size_t start = arena->used;

    miqp__take_reals(arena, model->n + 1, model->n + 1); /* for the convexity */
    arena->used = start;
    if (options->relaxation) {
        miqp__reserve(miqp__relaxations[options->relaxation], model, options, arena);
        if (miqp__relaxations[options->relaxation] == &miqp__sdp_engine)
            miqp__reserve(&miqp__activeset_engine, model, options, arena);
    } else if (options->method != MIQP_AUTO) {
        miqp__reserve(miqp__methods[options->method], model, options, arena);
    } else {
        for (int k = 0; k < MIQP__TURN_COUNT; k++)
            if (miqp__may_take(&miqp__auto_turns[k], model, options))
                miqp__reserve(miqp__auto_turns[k].engine, model, options, arena);
    }
}

static void miqp__take_turn(miqp__schedule *plan, miqp__search *s, const miqp__turn *turn,
                            long long budget)
{
    miqp__search *child = &plan->child;
    miqp__turns_taken *taken = &plan->taken[turn->engine->method];
    miqp__open_child(child, s, s->model, turn->is_estimated ? MIQP__UNLIMITED : budget);
    child->patience = turn->is_estimated ? MIQP__R(budget) : MIQP__INF;
    miqp__run(&plan->workspace, turn->engine, child);

    taken->count++;
    taken->was_cut_short = child->open_bound < child->cutoff;
    taken->work = child->result.work - s->result.work;
    miqp__close_child(s, child);
    taken->bound = s->open_bound;

    /* A refusal says less than the ending of an engine that has searched. */
    int is_news = child->result.status != MIQP_UNSUPPORTED || !plan->has_searched;
    if (is_news && !miqp__is_out_of_budget(s, child))
        plan->failure = child->result;
    plan->has_searched |= child->result.status != MIQP_UNSUPPORTED && !turn->is_estimated &&
                          !miqp__is_out_of_budget(s, child);
}

static void miqp__follow_schedule(miqp__schedule *plan, miqp__search *s)
{
    if (s->options->method != MIQP_AUTO) {
        miqp__run(&plan->workspace, miqp__methods[s->options->method], s);
        return;
    }
    memset(plan->taken, 0, sizeof plan->taken);
    plan->failure.status = MIQP_UNSOLVED;
    plan->has_searched = 0;
    for (const miqp__turn *turn = miqp__auto_turns; turn < miqp__auto_turns + MIQP__TURN_COUNT;
         turn++) {
        long long budget = miqp__may_take(turn, s->model, s->options) ? turn->budget(plan, s) : 0;
        if (budget > 0)
            miqp__take_turn(plan, s, turn, budget);
        if (budget > 0 && miqp__is_settled(s))
            return;
    }
#ifdef MIQP_NO_LOWRANK
    if (!plan->has_searched)
        miqp__stop(s, MIQP_UNSUPPORTED, "no engine that MIQP_NO_LOWRANK has left takes this model");
#endif
    miqp__take_ending(s, &plan->failure);
}

/* Whether the active-set engine gives the model's continuous bound. */
static int miqp__is_convex_qp(miqp__schedule *plan, miqp__search *s)
{
    return miqp__activeset_engine.layout && !s->model->quadratic_row_count &&
           miqp__known_convexity(plan, s) >= 0;
}

/* A convex QP is solved sooner by active sets. They also give its bound where the lifted program
 * proves none, as when an unbounded variable has no curvature and the dual no interior. */
static void miqp__relax_as_asked(miqp__schedule *plan, miqp__search *s)
{
    const miqp__engine *engine = miqp__relaxations[s->options->relaxation];
    miqp__search *child = &plan->child;
    if (s->options->relaxation == MIQP_RELAX_CONTINUOUS &&
        (s->options->method == MIQP_ACTIVESET || miqp__is_convex_qp(plan, s)))
        engine = &miqp__activeset_engine;
    miqp__open_child(child, s, s->model, MIQP__UNLIMITED);
    miqp__run(&plan->workspace, engine, child);
    miqp__close_child(s, child);

    if (engine == &miqp__sdp_engine && child->result.status == MIQP_NUMERICAL &&
        miqp__is_convex_qp(plan, s)) {
        plan->options = *s->options;
        plan->options.relaxation = MIQP_RELAX_CONTINUOUS;
        miqp__open_child(child, s, s->model, MIQP__UNLIMITED);
        child->options = &plan->options;
        miqp__run(&plan->workspace, &miqp__activeset_engine, child);
        miqp__close_child(s, child);
    }
    miqp__take_ending(s, &child->result);
}

/* [SECTION parts] -------------------------------------------------------------------------------
 *
 * A part is a model of its own, made of some of the variables and rows of the whole, in coordinates
 * y = x - origin. The origin holds the fixed values, and the corners of boxes that lie far from 0,
 * where the terms of f would cancel. Then, summed in twice the precision,
 *
 *     f(x) = f(origin) + (c + Q origin)'y + 1/2 y'Qy
 *
 * and likewise each row. A part has its own search, in a unit that suits its coefficients. Its f is
 * lowered by the rounding of f(origin) and of the slopes, and its rows carry theirs as side errors.
 */

typedef struct {
    miqp__model model;
    miqp__search search;
    miqp_options options;
    miqp_real *origin;     /* of the whole's variables */
    int *block;            /* of the whole's variables, then of its rows; -1 for those removed */
    int *place;            /* of the whole's variables in the part, or -1 */
    int *variables, *rows; /* the other way */
    miqp_sos *sets;
    int *members;
    miqp_real *side_error;
    miqp_real scale;                  /* the whole's f is this times the part's */
    miqp_real *slopes, *slope_errors; /* of the row that is being gathered */
    miqp_real *cost_errors;           /* by which the entries of c are rounded */
} miqp__part;

MIQP__NOINLINE static void miqp__part_layout(miqp__part *state, const miqp__model *whole,
                                             int pool_size, miqp__arena *arena)
{
    miqp__part stand_in, *part = MIQP__STATE(miqp__part, state, stand_in);
    part->model = *whole;
    miqp__model_layout(&part->model, arena, NULL);
    miqp__pool_layout(&part->search, whole->n, pool_size, arena);
    part->origin = miqp__take_reals(arena, whole->n, 1);
    part->block = miqp__take_ints(arena, whole->n + whole->m);
    part->place = miqp__take_ints(arena, whole->n);
    part->variables = miqp__take_ints(arena, whole->n);
    part->rows = miqp__take_ints(arena, whole->m);
    part->sets = MIQP__TAKE(arena, miqp_sos, whole->sos_count, 1);
    part->members = miqp__take_ints(arena, whole->sos_member_count);
    part->side_error = miqp__take_reals(arena, whole->m + whole->n, 1); /* an engine may add rows */
    part->cost_errors = miqp__take_reals(arena, whole->n, 1);
    part->slopes = miqp__take_reals(arena, whole->n, 1);
    part->slope_errors = miqp__take_reals(arena, whole->n, 1);
}

/* Lists the block's variables, rows and sets, and copies the domains. */
static void miqp__gather_domains(miqp__part *part, const miqp__model *whole, int block)
{
    miqp__model *model = &part->model;
    model->n = model->m = model->discrete_count = model->hole_count = 0;
    model->sos_count = model->sos_member_count = model->first_hole[0] = 0;
    for (int i = 0; i < whole->n; i++) {
        int a = part->place[i] = part->block[i] == block ? model->n++ : -1;
        if (a < 0)
            continue;
        part->variables[a] = i;
        model->lower[a] = whole->lower[i] - part->origin[i];
        model->upper[a] = whole->upper[i] - part->origin[i];
        model->is_integer[a] = whole->is_integer[i];
        for (int h = whole->first_hole[i]; h < whole->first_hole[i + 1]; h++) {
            miqp__hole hole = {whole->holes[h].lower - part->origin[i],
                               whole->holes[h].upper - part->origin[i]};
            if (whole->holes[h].lower >= whole->lower[i] &&
                whole->holes[h].upper <= whole->upper[i])
                model->holes[model->hole_count++] = hole;
        }
        model->first_hole[a + 1] = model->hole_count;
        model->discrete_count += model->is_integer[a];
    }
    /* Holes come and go with the bounds, but a warm engine's layout must stay as it was. */
    model->hole_count = whole->hole_count;
    model->discrete_count = miqp__imin(model->discrete_count + whole->hole_count,
                                       miqp__imin(whole->discrete_count, model->n));
    for (int k = 0; k < whole->m; k++)
        if (part->block[whole->n + k] == block)
            part->rows[model->m++] = k;
    model->sos = part->sets;
    for (int number = 0; number < whole->sos_count; number++) {
        const miqp_sos *set = &whole->sos[number];
        if (set->count == 0 || part->place[set->variables[0]] < 0)
            continue;
        part->sets[model->sos_count] = *set;
        part->sets[model->sos_count++].variables = part->members + model->sos_member_count;
        for (int a = 0; a < set->count; a++)
            part->members[model->sos_member_count++] = part->place[set->variables[a]];
    }
}

/* Adds to the slopes of a row what one of its terms gives them at the origin. */
static void miqp__shift_term(miqp__part *part, const miqp__term *term)
{
    for (int end = 0; end < 2; end++) {
        int a = part->place[end ? term->j : term->i];
        if (a < 0)
            continue;
        miqp__sum slope = {part->slopes[a], part->slope_errors[a]};
        miqp__add_product(&slope, term->value, part->origin[end ? term->i : term->j]);
        part->slopes[a] = slope.value;
        part->slope_errors[a] = slope.error;
    }
}

/* Appends what row k of the whole becomes. Returns what its rounded slopes may cost over the box. */
static miqp_real miqp__gather_row(miqp__part *part, const miqp__model *whole, int k)
{
    miqp__model *model = &part->model;
    miqp__row row = miqp__row_of(&whole->A, k);
    miqp__term *terms = model->terms + model->first_term[model->A.m];
    int term_count = 0;
    miqp__fill(part->slopes, 0, model->n);
    miqp__fill(part->slope_errors, 0, model->n);
    for (int e = 0; e < row.count; e++)
        if (part->place[row.index[e]] >= 0)
            part->slopes[part->place[row.index[e]]] = miqp__entry(row, e);

    for (int t = whole->first_term[k]; t < whole->first_term[k + 1]; t++) {
        const miqp__term *given = &whole->terms[t];
        miqp__term term = {part->place[given->i], part->place[given->j], given->value};
        if (term.i >= 0 && term.j >= 0)
            terms[term_count++] = term;
        miqp__shift_term(part, given);
    }

    miqp_real error = 0;
    for (int a = 0; miqp__is_quadratic(whole, k) && a < model->n; a++) {
        miqp__sum slope = {part->slopes[a], part->slope_errors[a]};
        part->slopes[a] = miqp__total(slope);
        error += miqp__abs(miqp__remainder(slope)) * miqp__charged_extent(miqp__extent(model, a));
    }
    miqp__end_row(model, term_count, part->slopes);
    return error;
}

static void miqp__gather_matrices(miqp__part *part, const miqp__model *whole)
{
    miqp__model *model = &part->model;

    int n = model->n;
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++)
            model->Q[a * n + b] =
                whole->Q[part->variables[a] * whole->n + part->variables[b]] / part->scale;
    miqp__begin_rows(model);
    for (int r = 0; r < model->m; r++)
        part->side_error[r] = miqp__gather_row(part, whole, part->rows[r]);
    miqp__index_columns(model);
}

static miqp_real miqp__value_at_origin(const miqp__part *part, const miqp__model *whole)
{
    miqp_real value = miqp__objective(whole, part->origin);
    miqp_real error = miqp__largest(part->origin, whole->n) > 0 ? MIQP__EPSILON : 0;
    return value * (value > 0 ? 1 - error : 1 + error);
}

/* side - at_origin. Raises *error to what that is rounded by. */
static miqp_real miqp__shift_side(miqp_real side, miqp__sum at_origin, miqp_real *error)
{
    if (!miqp__is_finite(side))
        return side;
    miqp__add(&at_origin, -side);
    *error = miqp__max(miqp__abs(miqp__remainder(at_origin)), *error);
    return 0 - miqp__total(at_origin);
}

static void miqp__gather_sides(miqp__part *part, const miqp__model *whole)
{
    miqp__model *model = &part->model;
    model->quadratic_row_count = 0;
    model->side_error = NULL;
    for (int r = 0; r < model->m; r++) {
        int k = part->rows[r];
        miqp__sum at_origin = miqp__row_sum(whole, k, part->origin);
        miqp_real error = 0;
        model->row_lower[r] = miqp__shift_side(whole->row_lower[k], at_origin, &error);
        model->row_upper[r] = miqp__shift_side(whole->row_upper[k], at_origin, &error);

        /* Twice covers the rounding of these errors themselves. */
        error += miqp__sum_error(whole->n) * miqp__abs(at_origin.error);
        part->side_error[r] = 2 * (error + (whole->term_count ? part->side_error[r] : 0));
        model->side_error = part->side_error[r] > 0 ? part->side_error : model->side_error;
        model->row_tolerance[r] = whole->row_tolerance[k] + part->side_error[r];
        model->quadratic_row_count += miqp__is_quadratic(model, r);
        if (miqp__row_of(&model->A, r).count == 0 && miqp__meets_row(whole, k, part->origin))
            miqp__drop_row(model, r); /* its sides hold nothing but rounding */
    }
    miqp__fill(part->side_error + model->m, 0, whole->n);
}

/* Makes the model of a block, without f(origin). If `is_same`, its matrices are there already.
 * Returns whether they were kept. */
static int miqp__gather(miqp__part *part, const miqp__model *whole, int block, int is_same)
{
    miqp__model *model = &part->model;
    miqp_real size = 0;
    miqp__gather_domains(part, whole, block);
    for (int a = 0; a < model->n; a++) {
        const miqp_real *row = whole->Q + part->variables[a] * whole->n;
        miqp__sum slope = miqp__slope_sum(whole, part->origin, part->variables[a]);
        model->c[a] = miqp__total(slope);
        part->cost_errors[a] = miqp__abs(miqp__remainder(slope));
        size = miqp__max(miqp__abs(model->c[a]), size);
        for (int b = 0; b <= a; b++)
            size = miqp__max(miqp__abs(row[part->variables[b]]), size);
    }
    is_same = is_same && miqp__suits(part->scale, size);
    if (!is_same) {
        part->scale = miqp__power_below(size);
        miqp__gather_matrices(part, whole);
    }
    miqp__scale(model->c, 1 / part->scale, model->n);

    /* An engine's factors hold only if the diagonal ends up as it was. */
    model->constant = 0;
    model->undercut = whole->undercut / part->scale;
    for (int a = 0; a < model->n; a++) {
        miqp_real *q = &model->Q[a * (model->n + 1)], before = *q;
        *q = whole->Q[part->variables[a] * (whole->n + 1)] / part->scale;
        miqp__cover_rounding(model, a, 0, part->cost_errors[a] / part->scale);
        is_same &= *q == before;
    }
    miqp__gather_sides(part, whole);
    model->term_count = model->first_term[model->m];
    model->entry_count = model->A.first[model->m];
    return is_same;
}

/* Opens a child search on the part, with a pool of its own, to be closed within the given gap. */
static void miqp__open_part_search(miqp__part *part, const miqp__search *s, miqp_real gap,
                                   long long budget)
{
    miqp__search *own = &part->search;
    miqp_real *points = own->points, *values = own->values;
    miqp__open_child(own, s, &part->model, budget);
    part->options = *s->options;
    part->options.gap = gap;
    own->options = &part->options;
    own->points = points;
    own->values = values;
    own->objective_scale *= part->scale;
    own->gap_floor /= part->scale;
    own->granularity = miqp__objective_granularity(&part->model);
    miqp__clear_proof(own);
}

/* Tries, in the part, its share of a point of the whole. */
static void miqp__try_projection(miqp__part *part, const miqp_real *x)
{
    miqp_real *y = part->search.points + part->search.pool_size * part->model.n;
    for (int a = 0; a < part->model.n; a++)
        y[a] = x[part->variables[a]] - part->origin[part->variables[a]];
    miqp__try_point(&part->search, y);
}

/* Writes the part's point of the given rank into a point of the whole. */
static void miqp__expand_point(const miqp__part *part, int rank, miqp_real *x)
{
    for (int a = 0; a < part->model.n; a++)
        x[part->variables[a]] =
            part->origin[part->variables[a]] + part->search.points[rank * part->model.n + a];
}

/* Ends the search as the part's has ended, with the whole's names for the variable and the row. */
static void miqp__end_with_part(const miqp__part *part, miqp__search *s)
{
    const miqp_result *own = &part->search.result;
    if (own->status != MIQP_UNSOLVED)
        miqp__stop_at(s, own->status, own->message,
                      own->variable < 0 ? -1 : part->variables[own->variable],
                      own->row < 0 ? -1 : part->rows[own->row]);
}

/* [SECTION presolve] ------------------------------------------------------------------------------
 *
 * Reduces a copy of the model, and hands what is left to the schedule: as it stands if nothing has
 * gone, as one part, or block by block if no term of f, row or set joins the blocks. Points come back
 * through the postsolve stack, and are tried on the given model.
 */

enum { MIQP__FAR = 16 };            /* a box is far if it lies this many widths from 0 */
#define MIQP__PART_GAP MIQP__R(0.9) /* of the whole's gap; the rest is for sums and rounding */

/* How the model went to the schedule. */
typedef enum {
    MIQP__NOT_YET,
    MIQP__AS_IT_STANDS,
    MIQP__AS_ONE_PART,
    MIQP__IN_BLOCKS
} miqp__handover;

typedef struct {
    miqp__reducer reducer;
    miqp__part part;
    miqp_real *point;           /* of the whole */
    miqp_real *values, *bounds; /* of each block, under its first variable */
    miqp__handover last_shape;  /* in the solve before */
    unsigned char *was_kept;    /* each variable, and then each row, in the solve before */
    miqp__schedule schedule;
} miqp__presolver;

/* Marks what is kept as block 0, and chooses the origin. The members of sets stay as they are, and
 * so does whatever `also_kept` flags, if that is given. Returns whether anything goes or moves. */
static int miqp__mark_kept(miqp__part *part, const miqp__model *model,
                           const unsigned char *also_kept)
{
    int n = model->n, *block = part->block, has_effect = n == 0;
    for (int i = 0; i < n; i++) {
        miqp_real lower = model->lower[i], upper = model->upper[i];
        int is_far = miqp__max(lower, -upper) > MIQP__R(MIQP__FAR) * (upper - lower);
        block[i] = lower < upper || (also_kept && also_kept[i]) ? 0 : -1;
        part->origin[i] = block[i] < 0 || (is_far && lower < upper) ? lower : 0;
    }
    for (int k = 0; k < model->sos_count; k++)
        for (int a = 0; a < model->sos[k].count; a++) {
            block[model->sos[k].variables[a]] = 0;
            part->origin[model->sos[k].variables[a]] = 0;
        }
    for (int k = 0; k < model->m; k++)
        block[n + k] = !miqp__is_dropped(model, k) || (also_kept && also_kept[n + k]) ? 0 : -1;
    for (int k = 0; k < n + model->m; k++)
        has_effect |= block[k] < 0 || (k < n && part->origin[k] != 0);
    return has_effect;
}

/* Completes `point`, and tries it on the given model. Returns what miqp__try_point does. */
static miqp_real miqp__try_postsolved(miqp__presolver *p, miqp__search *s)
{
    miqp__postsolve(&p->reducer, p->point);
    return miqp__try_point(s, p->point);
}

static void miqp__solve_as_it_stands(miqp__presolver *p, miqp__search *s, int has_same_matrices)
{
    miqp__search *own = &p->reducer.search;
    if (!has_same_matrices)
        miqp__forget_matrices(&p->schedule);
    miqp__follow_schedule(&p->schedule, own);
    miqp__close_child(s, own);
    miqp__take_ending(s, &own->result);
}

static void miqp__solve_part(miqp__presolver *p, miqp__search *s, int has_same_matrices)
{
    const miqp__model *whole = &p->reducer.model;
    miqp__part *part = &p->part;
    miqp__search *own = &part->search;
    if (!miqp__gather(part, whole, 0, has_same_matrices))
        miqp__forget_matrices(&p->schedule);
    part->model.constant += miqp__value_at_origin(part, whole) / part->scale;

    /* The part starts from what the whole knows. */
    miqp__open_part_search(part, s, MIQP__PART_GAP * s->options->gap, MIQP__UNLIMITED);
    if (s->options->has_cutoff)
        miqp__set_cutoff(own, s->options->cutoff / own->objective_scale, 0);
    for (int rank = 0; rank < s->result.found; rank++)
        miqp__try_projection(part, s->points + rank * whole->n);
    if (part->model.n > 0) {
        miqp__follow_schedule(&p->schedule, own);
    } else {
        own->open_bound = MIQP__INF;
        miqp__try_point(own, own->points);
    }

    /* The whole takes its points and its bound. */
    miqp__take_counts(s, own);
    miqp__end_with_part(part, s);
    int all_hold = 1;
    for (int rank = 0; rank < own->result.found; rank++) {
        miqp__expand_point(part, rank, p->point);
        miqp_real value = miqp__try_postsolved(p, s);
        miqp__revalue(s, part->scale * own->values[rank], value);
        all_hold &= value < MIQP__INF;
    }
    s->open_bound = part->scale * miqp__max(miqp__rounded_bound(own), miqp__dual_bound(own));
    if (all_hold) /* the two cutoffs may differ in rounding; the final check has the last word */
        s->cutoff = miqp__min(part->scale * own->cutoff, s->cutoff);
}

/* [SECTION blocks] --------------------------------------------------------------------------------
 *
 * Independent blocks are solved one by one. Their gaps add up, and their values may cancel. So each is
 * first solved to the gap asked for, and again to a smaller one only if the sum needs it. If a limit
 * may come, a short first round gives every block a point and a bound.
 */

enum {
    MIQP__BLOCK_ROUNDS = 4,
    MIQP__FIRST_ROUND_WORK = 1 << 20 /* for each block, besides 64 n^3 */
};

static int miqp__leader(int *block, int i)
{
    while (block[i] != i)
        i = block[i] = block[block[i]];
    return i;
}

/* Joins the blocks of two variables, unless one is removed. Returns whether they were apart. */
static int miqp__join_blocks(int *block, int i, int j)
{
    if (block[i] < 0 || block[j] < 0)
        return 0;
    i = miqp__leader(block, i);
    j = miqp__leader(block, j);
    block[miqp__imax(i, j)] = miqp__imin(i, j);
    return i != j;
}

/* Names each block after its first variable, by union and find. Returns how many there are; if that
 * is less than 2, all that is kept stays in block 0. */
static int miqp__find_blocks(const miqp__model *model, int *block)
{
    int n = model->n, count = 0;
    for (int i = 0; i < n; i++)
        if (block[i] >= 0) {
            block[i] = i;
            count++;
        }
    for (int i = 0; i < n && count > 1; i++)
        for (int j = i + 1; j < n && block[i] >= 0; j++)
            count -= model->Q[i * n + j] != 0 && miqp__join_blocks(block, i, j);
    for (int k = 0; k < model->sos_count; k++)
        for (int a = 1; a < model->sos[k].count; a++)
            count -=
                miqp__join_blocks(block, model->sos[k].variables[0], model->sos[k].variables[a]);
    for (int k = 0; k < model->m && count > 1; k++) {
        miqp__row row = miqp__row_of(&model->A, k);
        for (int e = 0, first = -1; e < row.count && block[n + k] >= 0; e++) {
            if (first < 0 && block[row.index[e]] >= 0)
                block[n + k] = first = row.index[e];
            count -= first >= 0 && miqp__join_blocks(block, first, row.index[e]);
        }
    }
    for (int k = 0; k < n + model->m; k++)
        if (block[k] >= 0)
            block[k] = count > 1 ? miqp__leader(block, block[k]) : 0;
    return count;
}

/* The sum of the blocks' values or bounds, less one block's. Infinity wins over its opposite. */
static miqp_real miqp__sum_blocks(const miqp__presolver *p, int n, const miqp_real *of,
                                  miqp_real start, int except)
{
    miqp__sum sum = {start, 0};
    miqp_real infinite = 0;
    for (int i = 0; i < n; i++) {
        if (p->part.block[i] != i || i == except)
            continue;
        if (miqp__is_finite(of[i]))
            miqp__add(&sum, of[i]);
        else
            infinite = infinite > 0 ? infinite : of[i];
    }
    return infinite != 0 ? infinite : miqp__total(sum);
}

/* Works on one block, in a `hurry` only for a first look. Returns whether it is unbounded, which
 * ends nothing yet: another block may be infeasible. */
static int miqp__solve_block(miqp__presolver *p, miqp__search *s, int block, miqp_real constant,
                             miqp_real gap, int hurry)
{
    miqp__part *part = &p->part;
    miqp__search *own = &part->search;
    int n = s->model->n;
    miqp__gather(part, &p->reducer.model, block, 0);
    miqp__forget_matrices(&p->schedule);

    long long size = part->model.n;
    miqp__open_part_search(
        part, s, gap, hurry ? MIQP__FIRST_ROUND_WORK + 64 * size * size * size : MIQP__UNLIMITED);
    own->rest_value = miqp__sum_blocks(p, n, p->values, constant, block) / part->scale;
    own->rest_bound = miqp__sum_blocks(p, n, p->bounds, constant, block) / part->scale;
    own->open_bound = p->bounds[block] / part->scale;
    miqp__try_projection(part, p->point);
    if (miqp__charge(own, size * n + 16LL * n + s->model->m))
        miqp__follow_schedule(&p->schedule, own);

    miqp__take_counts(s, own);
    p->bounds[block] = miqp__max(part->scale * miqp__rounded_bound(own), p->bounds[block]);
    if (own->result.found) {
        p->values[block] = part->scale * own->values[0];
        miqp__expand_point(part, 0, p->point);
    }
    if (own->result.status == MIQP_UNBOUNDED)
        p->values[block] = p->bounds[block] = -MIQP__INF;
    else if (!miqp__is_out_of_budget(s, own))
        miqp__end_with_part(part, s);
    return own->result.status == MIQP_UNBOUNDED;
}

/* The relative gap of each block that makes their sum meet the whole's. */
static miqp_real miqp__block_gap(const miqp__presolver *p, const miqp__search *s,
                                 miqp_real constant)
{
    int n = s->model->n;
    miqp_real best = miqp__sum_blocks(p, n, p->values, constant, -1), sizes = 0;
    for (int i = 0; i < n; i++)
        sizes += p->part.block[i] == i ? miqp__gap_base(s, p->values[i]) : 0;
    miqp_real total = miqp__max(s->gap_floor, miqp__min(miqp__abs(best), miqp__abs(s->open_bound)));
    return MIQP__PART_GAP * s->options->gap * miqp__min(total / sizes, 1);
}

static void miqp__solve_blocks(miqp__presolver *p, miqp__search *s)
{
    const miqp_options *o = s->options;
    int n = s->model->n, is_unbounded = 0;
    int may_be_cut_short = o->time_limit > 0 || o->node_limit || o->work_limit || o->progress;
    miqp_real constant = miqp__value_at_origin(&p->part, &p->reducer.model);
    miqp_real gap = MIQP__PART_GAP * o->gap;
    miqp__fill(p->values, MIQP__INF, n);
    miqp__fill(p->bounds, -MIQP__INF, n);
    for (int i = 0; i < n && s->result.found; i++)
        p->point[i] = p->part.block[i] < 0 ? p->point[i] : s->points[i];

    for (int round = !may_be_cut_short; round < MIQP__BLOCK_ROUNDS; round++) {
        /* Each block that lacks a point, or whose gap is too wide. */
        for (int i = 0; i < n && s->open_bound < MIQP__INF && s->result.status < MIQP_INVALID_SIZE;
             i++) {
            miqp_real value = p->values[i], allowed = gap * miqp__gap_base(s, value);
            if (p->part.block[i] != i || (is_unbounded && value < MIQP__INF) ||
                (value < MIQP__INF && (miqp__stopped(s) || value - p->bounds[i] <= allowed)))
                continue;
            is_unbounded |= miqp__solve_block(p, s, i, constant, gap, round == 0);
            s->open_bound = miqp__sum_blocks(p, n, p->bounds, constant, -1);
        }

        /* Their sum, and the gap of the next round. */
        int is_complete = miqp__sum_blocks(p, n, p->values, constant, -1) < MIQP__INF;
        if (is_complete)
            miqp__try_postsolved(p, s);
        if (is_complete && is_unbounded)
            miqp__stop(s, MIQP_UNBOUNDED, "the objective is unbounded");
        miqp_real next = round == 0 ? gap : is_complete ? miqp__block_gap(p, s, constant) : 0;
        if (miqp__stopped(s) || s->open_bound >= s->cutoff ||
            !(next > 0 && (round == 0 || next < gap)))
            return;
        gap = next;
    }
}

/* [SECTION presolving engine] ---------------------------------------------------------------------
 *
 * The record behind miqp_solve: presolve, and then the schedule. A relaxation's value depends on how the
 * model is written, so that is computed on the model as given.
 */

static void miqp__presolver_layout(void *state, const miqp__model *model,
                                   const miqp_options *options, miqp__arena *arena)
{
    miqp__presolver *p = (miqp__presolver *)state;
    int n = model->n;
    if (!options->relaxation) {
        miqp__reducer_layout(p ? &p->reducer : NULL, model, arena);
        miqp__part_layout(p ? &p->part : NULL, model, options->best_count, arena);
    }
    miqp_real *vectors = miqp__take_reals(arena, 3, n);
    unsigned char *was_kept = MIQP__TAKE(arena, unsigned char, n + model->m, 1);
    if (!p) {
        miqp__reserve_for_schedule(model, options, arena);
        return;
    }
    p->point = vectors;
    p->values = vectors + n;
    p->bounds = vectors + 2 * n;
    p->was_kept = was_kept;
    p->last_shape = MIQP__NOT_YET;
    miqp__workspace_layout(&p->schedule.workspace, arena);
    miqp__forget_matrices(&p->schedule);
}

/* Reduces the copy of the model. Returns 0 if that proves it infeasible. */
static int miqp__presolve(miqp__presolver *p, miqp__search *s)
{
    miqp__reducer *r = &p->reducer;
    if (s->pool_size == 1)
        miqp__break_colour_symmetry(r, p->part.place);
    int is_feasible = miqp__reduce(r);
    miqp__close_child(s, &r->search);
    if (is_feasible)
        return 1;
    s->open_bound = MIQP__INF;
    if (!s->result.found) /* a start may pass within the tolerance */
        miqp__stop_at(s, MIQP_INFEASIBLE, "no point meets the rows", -1, r->search.result.row);
    return 0;
}

static void miqp__presolve_and_solve(miqp__presolver *p, miqp__search *s)
{
    const miqp__model *reduced = &p->reducer.model;
    const miqp__engine *last_engine = p->schedule.workspace.owner;

    /* Reduce; but for an engine that keeps its basis, keep the shape of the last solve. */
    int keeps_shape = last_engine && last_engine->reuse == MIQP__KEEPS_BASIS &&
                      p->last_shape != MIQP__IN_BLOCKS && !s->model->term_count;
    miqp__copy_model(&p->reducer, s);
    if (!(keeps_shape && p->last_shape == MIQP__AS_IT_STANDS) && !miqp__presolve(p, s))
        return;

    /* Find the shape. */
    int has_effect = miqp__mark_kept(&p->part, reduced, keeps_shape ? p->was_kept : NULL);
    miqp__handover shape = has_effect ? MIQP__AS_ONE_PART : MIQP__AS_IT_STANDS;
    if (!keeps_shape && s->pool_size == 1 && !miqp__stopped(s) &&
        miqp__find_blocks(reduced, p->part.block) > 1)
        shape = MIQP__IN_BLOCKS;

    /* The matrices are the same if the same is kept, unless the origin goes into a row's slopes. */
    int has_same_matrices = shape == p->last_shape && !(has_effect && reduced->term_count);
    for (int k = 0; k < reduced->n + reduced->m; k++) {
        has_same_matrices = has_same_matrices && p->was_kept[k] == (p->part.block[k] >= 0);
        p->was_kept[k] = p->part.block[k] >= 0;
    }
    p->last_shape = shape;

    miqp__copy(p->point, p->part.origin, reduced->n);
    if (shape == MIQP__IN_BLOCKS)
        miqp__solve_blocks(p, s);
    else if (shape == MIQP__AS_ONE_PART)
        miqp__solve_part(p, s, has_same_matrices);
    else
        miqp__solve_as_it_stands(p, s, has_same_matrices);
}

/* A first answer in O(n^2), for models on which a limit may come before the first factorisation.
 * Tries the end of a descent, and returns a bound: with m the middle of the box and r its radii,
 *
 *     f(x) >= f(m) - |g(m)|'r - 1/2 r'|Q|r,    where a positive Q_ii counts as 0
 */
static miqp_real miqp__quick_bound(miqp__search *s, miqp_real *x, miqp_real *spare)
{
    const miqp__model *model = s->model;
    int n = model->n;
    miqp_real *radius = spare, loss = 0, size = miqp__abs(model->constant), value = model->constant;
    for (int i = 0; i < n; i++) {
        x[i] = model->lower[i] / 2 + model->upper[i] / 2;
        radius[i] = miqp__max(model->upper[i] - x[i], x[i] - model->lower[i]);
    }
    for (int i = 0; i < n; i++) {
        const miqp_real *row = model->Q + i * n;
        miqp_real pull = miqp__dot(row, x, n), spread = 0, terms = miqp__abs(model->c[i]);
        for (int j = 0; j < n; j++) {
            spread += j == i && row[j] > 0 ? 0 : miqp__abs(row[j]) * radius[j];
            terms += miqp__abs(row[j] * x[j]);
        }
        value += (model->c[i] + pull / 2) * x[i];
        loss += (miqp__abs(model->c[i] + pull) + spread / 2) * radius[i];
        size += terms * (miqp__abs(x[i]) + radius[i]);
    }
    for (int i = 0; i < n; i++)
        x[i] = miqp__nearest_value(model, i, 0);
    if (miqp__charge(s, 3LL * n * n) && !s->options->no_heuristics)
        miqp__descend(s, x, spare);
    miqp__try_point(s, x);
    return miqp__max(value - loss - MIQP__R(4 * n) * MIQP__EPSILON * (size + loss), -MIQP__INF);
}

static void miqp__presolving_search(void *state, miqp__search *s)
{
    miqp__presolver *p = (miqp__presolver *)state;
    miqp_real bound =
        s->model->n >= MIQP__HUGE_MODEL ? miqp__quick_bound(s, p->point, p->values) : -MIQP__INF;
    miqp__presolve_and_solve(p, s);
    s->open_bound = miqp__max(bound, s->open_bound);
    s->pruned_bound = miqp__max(bound, s->pruned_bound);
}

static void miqp__presolving_root_bound(void *state, miqp__search *s)
{
    miqp__relax_as_asked(&((miqp__presolver *)state)->schedule, s);
}

static const miqp__engine miqp__presolving_engine = {MIQP_AUTO,
                                                     sizeof(miqp__presolver),
                                                     MIQP__KEEPS_STATE,
                                                     miqp__refuses_nothing,
                                                     miqp__presolver_layout,
                                                     miqp__presolving_search,
                                                     miqp__presolving_root_bound,
                                                     NULL,
                                                     NULL};

MIQP_DEF miqp_solver *miqp_solver_init(void *buffer, size_t size, const miqp_problem *problem,
                                       const miqp_options *options, miqp_result *report)
{
    return miqp__solver_init(buffer, size, problem, options, report, &miqp__presolving_engine);
}

MIQP_DEF size_t miqp_solver_size(const miqp_problem *problem, const miqp_options *options)
{
    miqp_result report;
    miqp_solver_init(NULL, 0, problem, options, &report);
    return report.status == MIQP_BUFFER_TOO_SMALL ? report.bytes : 0;
}

MIQP_DEF miqp_result miqp_solve(const miqp_problem *problem, const miqp_options *options,
                                miqp_real *x)
{
    return miqp__solve_once(problem, options, &miqp__presolving_engine, x);
}

MIQP_DEF miqp_result miqp_bound(const miqp_problem *problem, miqp_relaxation relaxation,
                                const miqp_options *options, miqp_real *x)
{
    return miqp__bound_by(&miqp__presolving_engine, relaxation, problem, options, x);
}

#ifdef MIQP__HAS_SPARE_TOOLS
#pragma GCC diagnostic pop
#endif
#endif /* MIQP_IMPLEMENTATION */

/* MIT License
 *
 * Copyright (c) 2026 The miqp.h authors
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy
 * of this software and associated documentation files (the "Software"), to deal
 * in the Software without restriction, including without limitation the rights
 * to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
 * copies of the Software, and to permit persons to whom the Software is
 * furnished to do so, subject to the following conditions:
 *
 * The above copyright notice and this permission notice shall be included in all
 * copies or substantial portions of the Software.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
 * IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
 * FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
 * AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
 * LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
 * OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE
 * SOFTWARE.
 */
