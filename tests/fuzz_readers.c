/* libFuzzer on the readers: no bytes may crash one or leak, every refusal has a cause and a line,
 * and whatever is read must survive being written as LP and as MPS.
 *
 * MIQP_FORMAT is a format's name, "solution", or "guess" for what standard input gets.
 * MIQP_SEEDS names a folder, which gets that format's sample files. `make fuzz-lp` sets both. */
#include "model_files.h"

#include <stdint.h>

static const char *format;

static void write_bytes(const char *folder, int number, const char *bytes, size_t size)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/seed%d", folder, number);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file))
        abort();
}

static void write_seed(const char *folder, int number, const char *text)
{
    write_bytes(folder, number, text, strlen(text));
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    const char *folder = getenv("MIQP_SEEDS");
    (void)count, (void)arguments;
    format = getenv("MIQP_FORMAT");
    if (matches(format, "guess"))
        format = NULL;
    if (folder && matches(format, "solution")) {
        write_seed(folder, 0, "# remark\nobjective value: 3\nx 1 (obj:3)\ny -2.5e0\n");
        write_seed(folder, 1, SAMPLE_XML_START);
        return 0;
    }
    if (format && !matches(format, "solution") && !format_named(format))
        abort();
    for (int k = 0; folder && k < LENGTH(sample_files); k++)
        if (!format || !strcmp(format_named(format), sample_files[k].format))
            write_seed(folder, k, sample_files[k].text);
    if (folder && (!format || matches(format, "nl"))) {
        size_t size;
        char *binary = all_bytes(fopen("tests/files/asl-binary.nl", "rb"), &size);
        write_bytes(folder, LENGTH(sample_files), binary, size);
        write_seed(folder, LENGTH(sample_files) + 1, SAMPLE_NL);
        free(binary);
    }
    return 0;
}

static bool has_cause(const Text *t)
{
    return t->error.line > 0 && t->error.text[0];
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Model m;
    bool is_fine;
    if (matches(format, "solution")) {
        Text text;
        double x[3];
        read_model(&m, "lp", SAMPLE_LP, strlen(SAMPLE_LP));
        is_fine = read_solution(&text, &m, x, bytes, size) || has_cause(&text);
        free_text(&text);
    } else if (read_model(&m, format, bytes, size)) {
        is_fine =
            m.form != QUADRATIC || (survives_writing(&m, "lp") && survives_writing(&m, "mps"));
    } else {
        is_fine = has_cause(&m.text);
    }
    free_text(&m.text);
    if (!is_fine)
        abort();
    return 0;
}
