/* A small file of each format, and a comparison of models: for the readers' tests and fuzzer. */
#ifndef MODEL_FILES_H
#define MODEL_FILES_H

#include "examples/cli/formats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The next three are one model. */
#define SAMPLE_LP                                                                                  \
    "Maximize\n"                                                                                   \
    " gain: 3 x - 2 y + z + [ 2 x ^ 2 - 6 x * y ] / 2 + 5\n"                                       \
    "Subject To\n"                                                                                 \
    " cap: x + 2 y <= 1000\n"                                                                      \
    " band: -1 <= x - z <= 2\n"                                                                    \
    " ball: z + [ x^2 + 3 y * z ] >= 0.5\n"                                                        \
    "Bounds\n -2 <= x <= 3\n -inf <= y <= 4\n"                                                     \
    "Generals\n x\nBinaries\n z\nEnd\n"

#define SAMPLE_MPS                                                                                 \
    "NAME sample\nOBJSENSE\n MAX\nROWS\n N gain\n L cap\n G band\n G ball\nCOLUMNS\n"              \
    " M1 'MARKER' 'INTORG'\n x gain 3 cap 1\n x band 1\n M2 'MARKER' 'INTEND'\n"                   \
    " y gain -2 cap 2\n z gain 1 band -1\n z ball 1\n"                                             \
    "RHS\n rhs gain -5 cap 1000\n rhs band -1 ball 0.5\nRANGES\n range band 3\n"                   \
    "BOUNDS\n LO b x -2\n UP b x 3\n MI b y\n UP b y 4\n BV b z\n"                                 \
    "QUADOBJ\n x x 2\n y x -3\nQCMATRIX ball\n x x 1\n y z 1.5\n z y 1.5\nENDATA\n"

#define SAMPLE_QPLIB                                                                               \
    "sample\nQGQ\nmaximize\n3 # variables\n3 # rows\n2\n1 1 2\n2 1 -6\n"                           \
    "1 default of c\n2\n1 3\n2 -2\n5\n2\n3 1 1 2\n3 3 2 6\n"                                       \
    "5\n1 1 1\n1 2 2\n2 1 1\n2 3 -1\n3 3 1\n1.79769313486232E+308\n"                               \
    "-1.79769313486232E+308\n2\n2 -1\n3 0.5\n1.79769313486232E+308\n2\n1 1000\n2 2\n"              \
    "0\n2\n1 -2\n2 -1.79769313486232E+308\n4\n1\n1 3\n0\n2\n1 1\n3 2\n"                            \
    "0\n0\n0\n0\n0\n0\n3\n1 x\n2 y\n3 z\n0\n"

/* So are these two: what the first three leave out. */
#define LOGIC_LP                                                                                   \
    "min\n - x - y + s + k\nst\n on: b = 1 -> x + y <= 3\n off: b = 0 -> x - y = 1\n"              \
    "bounds\n x <= 4\n y <= 5\n 2 <= s <= 6\n 1 <= k <= 3\nbin\n b\ngen\n k\n"                     \
    "semi-continuous\n s k\nsos\n pair: S2:: y:2 s:3 x:1\nend\n"

#define LOGIC_MPS                                                                                  \
    "NAME\nROWS\n N  cost\n L  on\n E  off\nCOLUMNS\n x cost -1 on 1\n x off 1\n"                  \
    " y cost -1 on 1\n y off -1\n s cost 1\n k cost 1\n b cost 0\nRHS\n on 3 off 1\n"              \
    "BOUNDS\n UP x 4\n UP y 5\n LO s 2\n SC s 6\n LO k 1\n SI k 3\n BV b\n"                        \
    "SOS\n S2 SOS pair 1\n y 2\n pair s 3\n x:1\nINDICATORS\n IF on b 1\n IF off b 0\nENDATA\n"

/* And these two: forms of Xpress, Gurobi and CPLEX. */
#define DIALECT_LP                                                                                 \
    "min\n x - y + k + b\nst\n tie: b = 1 <-> k >= 3\nDelayed rows\n late: x + y <= 9\n"           \
    "\\Special Ordered Sets\n one: 0 x + 2 y = S1\n two: - k + x + 3 y = S2\n"                     \
    "bounds\n x <= 6\n k <= 7\n b = 0\nbin\n b\nSemi Continuous\n x > 1.5\nSemi Integers\n k > "   \
    "2\nend\n"

#define DIALECT_MPS                                                                                \
    "NAME\nROWS\n N cost\n G tie\nLAZYCONS 2\n L late\nCOLUMNS\n x cost 1 late 1\n"                \
    " y cost -1 late 1\n k cost 1 tie 1\n b cost 1\n"                                              \
    "SETS\n S1 s1\n S2 two\n two k -1\n s1 x 0 y 2\n two x 1\n two y 3\nRHS\n r tie 3 late 9\n"    \
    "BOUNDS\n SC v x 6\n LO v x 1.5\n SI v k 7\n LO v k 2\n FX v b 0\n BV v b\n"                   \
    "INDICATORS\n FF tie b 1\nENDATA\n"

#define SAMPLE_XML_START                                                                           \
    "<?xml version = \"1.0\"?>\n<!-- a > b -->\n<CPLEXSolution version='1.2'>\n"                   \
    " <constraint name=\"cap\" slack=\"3\"/>\n <variable value=\"-2.5\"\n  name=\"y\"/>\n"         \
    " <variable name=\"x\" index=\"0\" value=\"3\"/>\n</CPLEXSolution>\n"

#define FIXED_MPS                                                                                  \
    "NAME          FIXED FORM\nROWS\n N  COST\n G  ROW 1\nCOLUMNS\n"                               \
    "    COL 1     COST               2.5   ROW 1              1.0\n"                              \
    "RHS\n              ROW 1              4.0\nENDATA\n"

/* With every kind of segment. Its twin follows. */
#define SAMPLE_NL                                                                                  \
    "g3 1 1 0\t# problem sample\n 5 3 1 1 1\n 1 1\n 0 0\n 2 3 1\n 0 0 0 1\n 1 0 0 1 1\n 4 2\n"     \
    " 0 0\n 1 0 0 0 0\n"                                                                           \
    "S0 2 sosno\n0 -1\n3 -1\nS4 1 ref\n0 2.5\nS1 1 priority\n2 7\n"                                \
    "V5 1 0\n0 2\nn1\nC0\no1\no2\nv5\nv1\no3\nv0\ns4\nC1\nn0\nC2\nl-2\n"                           \
    "O0 1\no54\n3\no16\no5\nv5\nn2\no77\nv2\no0\nn7\no76\nv0\nn1\nd1\n0 1.5\nx1\n2 3\n"            \
    "r\n1 9\n0 -1 2\n4 1\nb\n0 -2 3\n2 0\n1 4\n3\n0 0 1\nk4\n1\n2\n3\n4\n"                         \
    "J1 2\n0 1\n1 -1\nJ2 2\n2 1\n3 1\nG0 2\n3 -1\n4 1000\n"

#define SAMPLE_NL_AS_LP                                                                            \
    "max\n 6 - 3 a + 0 b + 0 c - d + 1000 e + [ - 8 a^2 + 2 c^2 ] / 2\nst\n"                       \
    " b - 0.25 a + [ 2 a * b ] <= 9\n -1 <= a - b <= 2\n c + d = 3\n"                              \
    "bounds\n -2 <= a <= 3\n -inf <= c <= 4\n d free\ngen\n b c\nbin\n e\n"                        \
    "sos\n s: S2:: d:0 a:2.5\nend\n"

#define SAMPLE_BOXQP "2\n1 -2\n4 1000\n1000 -6\n"
#define SAMPLE_QUBO "2 3\n1 1 -3\n1 2 1000\n2 2 -1\n"
#define SAMPLE_MAXCUT "3 3\n1 2 1000\n2 3 2\n1 3 -1\n"
#define SAMPLE_QBSOLV "c remark\np qubo 0 2 2 1\n0 0 -3\n1 1 -1\nc couplers\n0 1 1000\n"
#define SAMPLE_DIMOD "# vartype=SPIN\n0 0 -3\n0 1 1000\n1 1 -1\n"
#define SAMPLE_OR_LIBRARY "2\n" SAMPLE_QUBO "1 1\n1 1 7\n"
#define SAMPLE_MATRIX "-3 1000 0 0\n1000 -1 0 0\n0 0 0 2\n0 0 2 0\n"
#define SAMPLE_CSV ",a,b\na,-3,1000\nb,1000,-1\n"
#define SAMPLE_MARKET_ARRAY "%%MatrixMarket matrix array real symmetric\n2 2\n-3\n1000\n-1\n"
#define SAMPLE_MARKET                                                                              \
    "%%MatrixMarket matrix coordinate real symmetric\n% remark\n3 3 3\n2 1 1000\n3 2 2\n3 1 -1\n"
#define SAMPLE_DIMACS "c remark\np edge 3 3\ne 1 2 1000\ne 2 3 2\ne 1 3 -1\n"
#define SAMPLE_EDGES "0 1 1000\n1 2 2\n0 2 -1\n"
#define SAMPLE_QAPLIB "2\n\n1 1000\n3 0\n\n2 5\n7 4\n"
#define SAMPLE_ILS "2\n1000.25 -0.5\n2 1\n1 2\n"
#define SAMPLE_LATTICE "[[1000 1 0]\n[2 -3 1]]\n[1003 -2 4]\n"
#define SAMPLE_SDPA                                                                                \
    "2 = mDIM\n2 = nBLOCK\n(2, -1)\n{1.0, +1000}\n"                                                \
    "0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 1 0.5\n2 2 1 1 1\n"

static const struct {
    const char *format, *text;
} sample_files[] = {
    {"lp", SAMPLE_LP},
    {"lp", LOGIC_LP},
    {"mps", SAMPLE_MPS},
    {"mps", LOGIC_MPS},
    {"mps", FIXED_MPS},
    {"qplib", SAMPLE_QPLIB},
    {"boxqp", SAMPLE_BOXQP},
    {"qubo", SAMPLE_QUBO},
    {"maxcut", SAMPLE_MAXCUT},
    {"ils", SAMPLE_ILS},
    {"lp", DIALECT_LP},
    {"mps", DIALECT_MPS},
    {"lattice", SAMPLE_LATTICE},
    {"sdpa", SAMPLE_SDPA},
    {"qubo", SAMPLE_QBSOLV},
    {"qubo", SAMPLE_DIMOD},
    {"qubo", SAMPLE_OR_LIBRARY},
    {"qubo", SAMPLE_MATRIX},
    {"qubo", SAMPLE_MARKET_ARRAY},
    {"sparse", SAMPLE_QUBO},
    {"coo", SAMPLE_EDGES},
    {"matrix", SAMPLE_CSV},
    {"maxcut", SAMPLE_MARKET},
    {"maxcut", SAMPLE_DIMACS},
    {"maxcut", SAMPLE_EDGES},
    {"edges", SAMPLE_EDGES},
    {"qaplib", SAMPLE_QAPLIB},
};

/* A NULL array is zeros. The tolerance is for digits that two writers rounded differently. */
static inline bool same_numbers(const double *a, const double *b, int count)
{
    for (int k = 0; k < count; k++) {
        double p = a ? a[k] : 0, q = b ? b[k] : 0;
        if (p != q && !(fabs(p - q) <= 1e-13 * fmin(fabs(p), fabs(q)) + 1e-300))
            return false;
    }
    return true;
}

/* Steps past the terms that are too small to survive halving. */
static inline const Term *next_term(const Term *term, const Term *end)
{
    while (term < end && same_numbers(&term->value, NULL, 1))
        term++;
    return term;
}

static inline bool same_row(const Model *a, const Row *p, const Model *b, const Row *q)
{
    if (p->indicator != q->indicator ||
        (p->indicator != NONE && p->active_value != q->active_value))
        return false;
    static const Term none[1];
    const Term *s = p->count ? a->terms + p->first : none, *s_end = s + p->count;
    const Term *t = q->count ? b->terms + q->first : none, *t_end = t + q->count;
    for (;; s++, t++) {
        s = next_term(s, s_end);
        t = next_term(t, t_end);
        if (s == s_end || t == t_end)
            return s == s_end && t == t_end;
        if (s->i != t->i || s->j != t->j || !same_numbers(&s->value, &t->value, 1))
            return false;
    }
}

/* Side 2k is row k's lower one, 2k + 1 its upper one. Returns the next that is not open. */
static inline int next_side(const miqp_problem *p, int side, double *value)
{
    for (side++; side < 2 * p->m; side++) {
        *value = side % 2 ? p->row_upper[side / 2] : p->row_lower[side / 2];
        if (*value != (side % 2 ? INFINITY : -INFINITY))
            return side;
    }
    return NONE;
}

/* Compared side by side, so that a range equals the two rows that it is written as. */
static inline bool same_rows(const Model *a, const Model *b)
{
    for (int k = NONE, l = NONE;;) {
        double p = 0, q = 0;
        k = next_side(&a->problem, k, &p);
        l = next_side(&b->problem, l, &q);
        if (k == NONE || l == NONE)
            return k == l;
        if (k % 2 != l % 2 || !same_numbers(&p, &q, 1) ||
            !same_row(a, &a->rows[k / 2], b, &b->rows[l / 2]))
            return false;
    }
}

static inline bool same_problem(const Model *a, const Model *b)
{
    const miqp_problem *p = &a->problem, *q = &b->problem;
    int n = p->n;
    if (n != q->n || p->maximize != q->maximize || p->sos_count != q->sos_count)
        return false;
    for (int k = 0; k < p->sos_count; k++)
        if (p->sos[k].type != q->sos[k].type || p->sos[k].count != q->sos[k].count ||
            memcmp(p->sos[k].variables, q->sos[k].variables, sizeof(int) * p->sos[k].count) != 0)
            return false;
    return same_numbers(&p->constant, &q->constant, 1) && same_numbers(p->Q, q->Q, n * n) &&
           same_numbers(p->c, q->c, n) && same_numbers(p->lower, q->lower, n) &&
           same_numbers(p->upper, q->upper, n) && !memcmp(p->kind, q->kind, sizeof *p->kind * n) &&
           same_rows(a, b);
}

/* The caller frees the bytes, which end in an extra 0. Closes the file. */
static inline char *all_bytes(FILE *file, size_t *size)
{
    if (!file || fseek(file, 0, SEEK_END))
        abort();
    *size = (size_t)ftell(file);
    char *bytes = calloc(*size + 1, 1);
    if (!bytes || fseek(file, 0, SEEK_SET) || fread(bytes, 1, *size, file) != *size)
        abort();
    fclose(file);
    return bytes;
}

/* A written LP file holds the constant as the cost of a last variable, which is fixed at 1. */
static inline bool fold_constant(Model *m)
{
    miqp_problem *p = &m->problem;
    int n = --p->n;
    double *Q = NEW(&m->text, n * n, double);
    for (int i = 0; i < n; i++)
        memcpy(Q + i * n, p->Q + i * (n + 1), sizeof *Q * n);
    p->Q = Q;
    p->constant += p->c[n];
    return p->lower[n] == 1 && p->upper[n] == 1;
}

/* A view for same_problem, with the rows in the order in which the writers list them. */
static inline Model with_indicators_first(Model *m)
{
    Row *rows = NEW(&m->text, m->problem.m, Row);
    double *lower = NEW(&m->text, m->problem.m, double),
           *upper = NEW(&m->text, m->problem.m, double);
    for (int is_plain = 0, to = 0; is_plain < 2; is_plain++)
        for (int k = 0; k < m->problem.m; k++)
            if ((m->rows[k].indicator == NONE) == is_plain) {
                lower[to] = m->problem.row_lower[k];
                upper[to] = m->problem.row_upper[k];
                rows[to++] = m->rows[k];
            }
    Model view = *m;
    view.rows = rows;
    view.problem.row_lower = lower;
    view.problem.row_upper = upper;
    return view;
}

/* Whether the model, written as "lp" or "mps", reads back the same. */
static inline bool survives_writing(Model *m, const char *format)
{
    FILE *file = tmpfile();
    size_t size;
    Model again;
    if (!file)
        abort();
    (strcmp(format, "lp") ? write_mps : write_lp)(file, m);
    Model written = with_indicators_first(m);
    char *bytes = all_bytes(file, &size);
    bool is_read = read_model(&again, format, bytes, size);
    bool has_constant = !strcmp(format, "lp") && m->problem.constant != 0;
    bool is_same = is_read
                       ? (!has_constant || fold_constant(&again)) && same_problem(&written, &again)
                       : strstr(again.text.error.text, "too large") != NULL;
    if (!is_same)
        fprintf(stderr, "%.2000s\nline %d: %s\n", bytes, again.text.error.line,
                again.text.error.text);
    free_text(&again.text);
    free(bytes);
    return is_same;
}

#endif
