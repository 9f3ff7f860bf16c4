// SPDX-License-Identifier: GPL-3.0-or-later
/* Decodes a link signal, from cf32 on stdin to stdout, with the C library alone:
 *     cc decode_link.c $(pkg-config --cflags --libs codedmod) -o decode_link */
#include <codedmod/link.h>
#include <stdio.h>

int main(void)
{
    static cm_complex samples[4096];
    static uint8_t bytes[4096];
    cm_link_receiver *receiver;
    if (cm_link_receiver_create(1, &receiver, NULL) != CM_OK)
        return 2;
    size_t count = 0, done = 0;
    for (bool finished = false; !finished;) {
        if (done == count) {
            count = fread(samples, sizeof *samples, sizeof samples / sizeof *samples, stdin);
            done = 0;
            finished = count == 0; // at the end, or after an error
        }
        const cm_complex *rest = samples + done;
        if (finished)
            cm_link_receiver_finish(receiver);
        else
            done += cm_link_receiver_write(receiver, &rest, count - done);
        while (cm_link_receiver_has_output(receiver)) {
            fwrite(bytes, 1, cm_link_receiver_read(receiver, 0, bytes, sizeof bytes), stdout);
            cm_link_receiver_read(receiver, 1, bytes, sizeof bytes); // drops a second stream
        }
    }
    const cm_joiner_totals totals =
        *cm_link_receiver_get_status(receiver)->unpacker->streams[0].bytes;
    cm_link_receiver_destroy(receiver);
    if (ferror(stdin) || fflush(stdout) || ferror(stdout))
        return 2;
    return !totals.streams_found || totals.bytes_lost || totals.bytes_skipped ||
           totals.ends_missing;
}
