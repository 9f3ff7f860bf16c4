// SPDX-License-Identifier: GPL-3.0-or-later
#include "path/code.h"

#include "core/error.h"
#include "core/maths.h"

#include <string.h>

static const path_shape shapes[] = {
    // name, coded, size, width, corner, bits, and the small constellation
    {"16qam", false, 16, 4, 0, 4, 1, 3, 1},     {"64qam", false, 64, 8, 0, 6, 2, 5, 3},
    {"32cross", true, 32, 6, 1, 4, 1, 3, 3},    {"64qam", true, 64, 8, 0, 5, 2, 5, 3},
    {"128cross", true, 128, 12, 2, 6, 2, 5, 5},
};

static cm_status find_shape(const cm_path_config *config, const path_shape **shape, cm_error *error)
{
    if (config->termination_points < 0 ||
        config->termination_points > CM_PATH_MAX_TERMINATION_POINTS)
        return CM_REFUSE(error, "termination_points", "termination_points must be 0 to %d",
                         CM_PATH_MAX_TERMINATION_POINTS);
    for (size_t i = 0; config->constellation && i < sizeof shapes / sizeof *shapes; i++)
        if (shapes[i].coded == config->coded && !strcmp(shapes[i].name, config->constellation)) {
            *shape = &shapes[i];
            return CM_OK;
        }
    return CM_REFUSE(error, "constellation", "constellation must be %s",
                     config->coded ? "32cross, 64qam or 128cross when coded"
                                   : "16qam or 64qam when uncoded");
}

static bool is_outer(const path_shape *shape, int place)
{
    return place < shape->corner || place >= shape->width - shape->corner;
}

static void assign(path_mapping *mapping, unsigned value, unsigned state, unsigned point)
{
    mapping->points[value][state] = (uint8_t)point;
    mapping->values[point] = (uint8_t)value;
}

static void assign_in_all_states(path_mapping *mapping, unsigned value, unsigned point)
{
    for (unsigned state = 0; state < PATH_STATES; state++)
        assign(mapping, value, state, point);
}

static unsigned gray(unsigned place)
{
    return place ^ place >> 1;
}

/** `rank` is the point's place within its subset. */
static void assign_coded(path_mapping *mappings, unsigned point, unsigned rank)
{
    const unsigned subset = path_subset(point);
    for (unsigned state = subset & 1; state < PATH_STATES; state += 2) {
        const unsigned next = path_next_state(state, point);
        assign(&mappings[PATH_MAIN], subset >> 1 | rank << 2, state, point);
        if (next % 2 == 0)
            assign(&mappings[PATH_STEER], subset >> 2 | rank << 1, state, point);
        if (next % 4 == 0) // which is state 0, as steering leaves only even states
            assign(&mappings[PATH_CLOSE], rank, state, point);
    }
}

static void assign_small(path_mapping *mapping, const path_shape *shape)
{
    int i = shape->small_i, q = shape->small_q;
    for (unsigned quarter = 0; quarter < 4; quarter++) {
        const unsigned point = (i + shape->width - 1) / 2 + (q + shape->width - 1) / 2 * 16;
        if (shape->small_bits == 2 || quarter % 2 == 0)
            assign_in_all_states(mapping, gray(quarter) >> (2 - shape->small_bits), point);
        const int turned = -q;
        q = i;
        i = turned;
    }
}

cm_status cm_path_code_init(path_code *code, const cm_path_config *config, cm_error *error)
{
    const path_shape *shape;
    const cm_status status = find_shape(config, &shape, error);
    if (status != CM_OK)
        return status;
    *code = (path_code){.shape = shape, .termination_points = config->termination_points};
    code->mappings[PATH_MAIN].bits = shape->bits;
    code->mappings[PATH_STEER].bits = shape->bits - 1;
    code->mappings[PATH_CLOSE].bits = shape->bits - 2;
    code->mappings[PATH_SMALL].bits = shape->small_bits;
    assign_small(&code->mappings[PATH_SMALL], shape);

    const float centre = (float)(shape->width - 1) / 2;
    unsigned ranks[8] = {0};
    float energy = 0;
    for (int v = 0; v < shape->width; v++)
        for (int u = 0; u < shape->width; u++) {
            if (is_outer(shape, u) && is_outer(shape, v))
                continue;
            const unsigned point = u + 16 * v;
            code->positions[point] = CMPLXF(u - centre, v - centre);
            energy += cm_power(code->positions[point]);
            if (shape->coded)
                assign_coded(code->mappings, point, ranks[path_subset(point)]++);
            else
                assign_in_all_states(&code->mappings[PATH_MAIN],
                                     gray(u) | gray(v) << shape->bits / 2, point);
        }
    code->spacing = sqrtf((float)shape->size / energy);
    for (size_t point = 0; point < 256; point++)
        code->positions[point] *= code->spacing;
    return CM_OK;
}

void cm_path_layout(const path_shape *shape, int termination_points, size_t bytes,
                    size_t ends[PATH_PARTS])
{
    memset(ends, 0, PATH_PARTS * sizeof *ends);
    if (bytes < 1 || bytes > CM_PATH_MAX_RUN_BYTES)
        return;
    const int in_terminations =
        (shape->coded ? 2 * shape->bits - 3 : 0) + termination_points * shape->small_bits;
    const int in_main = CM_MAX(8 * (int)bytes - in_terminations, 0);
    ends[PATH_MAIN] = (in_main + shape->bits - 1) / shape->bits;
    ends[PATH_STEER] = ends[PATH_MAIN] + shape->coded;
    ends[PATH_CLOSE] = ends[PATH_STEER] + shape->coded;
    ends[PATH_SMALL] = ends[PATH_CLOSE] + termination_points;
}

size_t cm_path_run_points(const cm_path_config *config, size_t bytes)
{
    const path_shape *shape;
    if (find_shape(config, &shape, NULL) != CM_OK)
        return 0;
    size_t ends[PATH_PARTS];
    cm_path_layout(shape, config->termination_points, bytes, ends);
    return ends[PATH_SMALL];
}
