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
    for (size_t count = 0, done = 0; !feof(stdin) || done < count;) {
        if (done == count)
            done = 0, count = fread(samples, sizeof *samples, 4096, stdin);
        done +=
            cm_link_receiver_write(receiver, &(const cm_complex *){samples + done}, count - done);
        if (feof(stdin) && done == count)
            cm_link_receiver_finish(receiver);
        while (cm_link_receiver_has_output(receiver)) {
            fwrite(bytes, 1, cm_link_receiver_read(receiver, 0, bytes, sizeof bytes), stdout);
            cm_link_receiver_read(receiver, 1, bytes, sizeof bytes); // drops a second stream
        }
    }
    const cm_joiner_totals totals =
        *cm_link_receiver_get_status(receiver)->unpacker->streams[0].bytes;
    cm_link_receiver_destroy(receiver);
    return !totals.streams_found || totals.bytes_lost || totals.ends_missing;
}
