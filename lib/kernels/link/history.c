// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Keeps the service data of the frames that are still in the time deinterleaver, and infers that of
 * a frame whose head was lost. Its payload may yet decode, from the parts that came in other
 * frames. A stream's pieces follow each other, so the known frames on both sides show where the
 * lost ones' bytes belong. Nothing is inferred across a change of layout.
 */
#include "link/history.h"

#include "core/maths.h"

static size_t slot(int64_t frame)
{
    return (uint64_t)frame % LINK_HISTORY;
}

void cm_link_history_put(cm_link_history *self, int64_t frame, const cm_link_service *service)
{
    self->known[slot(frame)] = service;
    if (service)
        self->services[slot(frame)] = *service;
}

/**
 * Every piece but a stream's last is full, unless the stream is live: then a lost one is known only
 * from both its neighbours, or if all between them must have been full.
 *
 * `before` is NULL at the start of reception, when only
 * the frame just before `after` is inferred.
 */
static cm_link_part infer_part(const cm_link_part *before, const cm_link_part *after, size_t bytes,
                               size_t place, size_t gap)
{
    const uint64_t end = after->piece.offset;
    const uint64_t start =
        before ? before->piece.offset + before->piece.length : end - CM_MIN(end, bytes);
    const uint64_t offset = start + place * bytes;
    bool fits = end - start == gap * bytes;
    if (after->piece.live)
        fits = before && (fits || (gap == 1 && end - start <= bytes));
    else if (after->idle)
        fits = end - start <= gap * bytes && (before || end <= bytes);
    if (!fits || offset >= end)
        return (cm_link_part){.idle = true};
    cm_link_part part = {.piece = after->piece};
    part.piece.offset = offset;
    part.piece.length = (size_t)CM_MIN(end - offset, bytes);
    part.piece.last = after->idle && after->piece.last && offset + bytes >= end;
    return part;
}

static bool is_same_layout(const cm_link_layout *a, const cm_link_layout *b)
{
    return a->profiles[0] == b->profiles[0] && a->profiles[1] == b->profiles[1] &&
           a->second_sixths == b->second_sixths && a->interleave_frames == b->interleave_frames &&
           a->antennas == b->antennas && a->own.fingerprint == b->own.fingerprint;
}

bool cm_link_history_get(const cm_link_history *self, int64_t frame, int64_t newest,
                         cm_link_service *service)
{
    int64_t earlier = frame, later = frame;
    while (earlier >= 0 && earlier > newest - LINK_HISTORY + 1 && !self->known[slot(earlier)])
        earlier--;
    while (later <= newest && (later < 0 || !self->known[slot(later)]))
        later++;
    if (later > newest)
        return false;
    const cm_link_service *after = &self->services[slot(later)];
    const cm_link_service *before =
        earlier >= 0 && self->known[slot(earlier)] ? &self->services[slot(earlier)] : NULL;
    *service = *after;
    if (later == frame)
        return true;
    if (before ? !is_same_layout(&before->layout, &after->layout)
               : later > frame + 1 || self->unbroken)
        return false;
    const cm_link_shape shape = cm_link_shape_of(&after->layout);
    for (int stream = 0; stream < CM_LINK_STREAMS; stream++)
        service->parts[stream] = infer_part(
            before ? &before->parts[stream] : NULL, &after->parts[stream], shape.bytes[stream],
            before ? (size_t)(frame - earlier - 1) : 0, before ? (size_t)(later - earlier - 1) : 1);
    return true;
}
