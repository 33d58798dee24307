/* The file formats. Every reader works on memory, and takes any bytes. */
#ifndef FORMATS_H
#define FORMATS_H

#include "model.h"

#include <stdio.h>

/* The format that a name or an extension such as "lp" or "QPS" stands for, or NULL. */
const char *format_named(const char *name);
const char *format_of_path(const char *path);

/* Fills m from the bytes; with a NULL format, their start decides. On failure the cause is in
 * m->text.error. Either way, free_text(&m->text) releases the model. */
bool read_model(Model *m, const char *format, const void *bytes, size_t size);

/* The same, with the choices of a Reading. */
bool read_model_as(Model *m, Reading reading, const void *bytes, size_t size);

const char *guess_format(Text *t); /* uses the text up; leaves through fail if it cannot tell */

bool is_nl(const char *text);
size_t binary_nl_header_size(const void *bytes, size_t size); /* 0 for any other file */

/* One reader a format, for read_model to call. */
void read_lp(Model *m);
void read_free_mps(Model *m);
void read_fixed_mps(Model *m);
void read_nl(Model *m);
void read_qplib(Model *m);
void read_boxqp(Model *m);
void read_qubo(Model *m);
void read_sparse_qubo(Model *m);
void read_bare_qubo(Model *m);
void read_qubo_matrix(Model *m);
void read_maxcut(Model *m);
void read_bare_edges(Model *m);
void read_qaplib(Model *m);
void read_ils(Model *m);
void read_lattice(Model *m);
void read_sdpa(Model *m);

/* These two take a quadratic model, and leave through fail if memory runs out. */
void write_lp(FILE *out, Model *m);
void write_mps(FILE *out, Model *m);

/* Both fill the n entries of x from a solution file. A variable that it leaves out is 0 in a
 * solution, and NaN in a start. The messages go to t, which free_text releases. */
bool read_solution(Text *t, const Model *m, double *x, const void *bytes, size_t size);
bool read_start(Text *t, const Model *m, double *x, const void *bytes, size_t size);
void write_solution(FILE *out, const Model *m, double objective, const double *x);

/* For read_start to call. */
bool is_xml(const char *text);
void read_xml_start(Text *t, const Model *m, double *x);
void assign_start(Text *t, const Model *m, double *x, const char *name, const char *value);

#endif
