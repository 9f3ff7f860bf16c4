// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * South America writes names in bare Latin-9. A first byte of 0x15 means UTF-8, as in DVB; ffmpeg
 * writes that.
 *
 * Japan uses ARIB's 8-bit code, a form of ISO 2022. Four registers each hold a character set: at
 * first kanji (JIS X 0208), ASCII, hiragana and katakana. Bytes 0x21 to 0x7E are read in the "left"
 * register, at first the kanji, and 0xA1 to 0xFE in the "right" one, at first the hiragana. Shifts
 * choose other registers, and escapes load other sets. The C library maps JIS X 0208, as EUC-JP.
 *
 * All text ends up in put(), which leaves out whatever could steer a terminal.
 */
#include "isdbt/names.h"

#include <uchar.h>

enum { FIRST_JAPANESE_NETWORK = 0x7880, LAST_JAPANESE_NETWORK = 0x7FE8 };
enum { UTF8_MARK = 0x15, UNKNOWN_CHARACTER = 0xFFFD, MOST_CHARACTERS = 255 };
enum { LEFT_1 = 0x0E, LEFT_0 = 0x0F, ONCE_2 = 0x19, ESCAPE = 0x1B, ONCE_3 = 0x1D };

/** A set is named by the last byte of the escape that loads it, and these two flags. */
enum { TWO_BYTES = 0x100, DRAWN = 0x200 };
enum { KANJI = TWO_BYTES | 0x42, ALPHANUMERIC = 0x4A, HIRAGANA = 0x30, KATAKANA = 0x31 };

typedef struct writer {
    char *next;
    const char *end; // where the closing zero would go in a full name
} writer;

typedef struct arib_state {
    unsigned sets[4];
    unsigned left, right;
} arib_state;

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

void cm_isdbt_name_decoder_init(cm_isdbt_name_decoder *self)
{
    self->latin = iconv_open("WCHAR_T", "ISO-8859-15");
    self->japanese = iconv_open("WCHAR_T", "EUC-JP");
    self->unicode = iconv_open("WCHAR_T", "UTF-8");
}

void cm_isdbt_name_decoder_release(cm_isdbt_name_decoder *self)
{
    const iconv_t converters[] = {self->latin, self->japanese, self->unicode};
    for (size_t i = 0; i < sizeof converters / sizeof *converters; i++)
        if (is_open(converters[i]))
            iconv_close(converters[i]);
}

/** C0, DEL and C1; and Unicode's line breaks and changes of direction. */
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x200E && code <= 0x200F) ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

static void put(writer *out, uint32_t code)
{
    static const uint8_t FIRST_BYTE[] = {0x00, 0xC0, 0xE0, 0xF0};
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        code = UNKNOWN_CHARACTER;
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    if (is_control(code) || more >= out->end - out->next)
        return;
    *out->next++ = (char)(FIRST_BYTE[more] | code >> 6 * more);
    while (more--)
        *out->next++ = (char)(0x80 | (code >> 6 * more & 0x3F));
}

/** Converts as far as the text is valid, and leaves the rest in it. */
static void put_valid(writer *out, iconv_t converter, cm_cursor *text)
{
    if (!is_open(converter))
        return;
    wchar_t codes[MOST_CHARACTERS];
    char *from = (char *)text->bytes, *to = (char *)codes;
    size_t left = text->count, room = sizeof codes;
    iconv(converter, &from, &left, &to, &room);
    for (size_t i = 0; i < (sizeof codes - room) / sizeof *codes; i++)
        put(out, (uint32_t)codes[i]);
    cm_cursor_take(text, text->count - left);
}

static void put_text(writer *out, iconv_t converter, cm_cursor text)
{
    while (text.count) {
        put_valid(out, converter, &text);
        if (text.count) {
            const unsigned byte = cm_cursor_number(&text, 1);
            put(out, byte < 0x80 ? byte : UNKNOWN_CHARACTER);
        }
    }
}

static void put_kanji(writer *out, iconv_t converter, unsigned row, unsigned cell)
{
    const uint8_t euc[] = {(uint8_t)(row | 0x80), (uint8_t)(cell | 0x80)};
    cm_cursor text = {euc, sizeof euc};
    put_valid(out, converter, &text);
    if (text.count) // such as ARIB's own symbols
        put(out, UNKNOWN_CHARACTER);
}

/** Kana are in Unicode's order, and both sets end with eight signs. */
static uint32_t one_byte_character(unsigned set, unsigned byte)
{
    static const char16_t HIRAGANA_SIGNS[] = u"ゝゞー。「」、・",
                          KATAKANA_SIGNS[] = u"ヽヾー。「」、・";
    enum { FIRST = 0x21, FIRST_SIGN = 0x77 };
    switch (set) {
    case ALPHANUMERIC:
        return byte;
    case HIRAGANA:
        return byte >= FIRST_SIGN ? HIRAGANA_SIGNS[byte - FIRST_SIGN] : u'ぁ' + byte - FIRST;
    case KATAKANA:
        return byte >= FIRST_SIGN ? KATAKANA_SIGNS[byte - FIRST_SIGN] : u'ァ' + byte - FIRST;
    default:
        return UNKNOWN_CHARACTER;
    }
}

/** Reads what follows ESCAPE: a lasting shift, or [$] [one of ()*+] [space] and a set. */
static void escape(arib_state *state, cm_cursor *text)
{
    unsigned byte = cm_cursor_number(text, 1), flags = 0, target = 0;
    if (byte == 'n' || byte == 'o') {
        state->left = 2 + byte - 'n';
        return;
    }
    if (byte >= '|' && byte <= '~') {
        state->right = 1 + '~' - byte;
        return;
    }
    if (byte != '$' && (byte < '(' || byte > '+'))
        return;
    if (byte == '$') {
        flags |= TWO_BYTES;
        byte = cm_cursor_number(text, 1);
    }
    if (byte >= '(' && byte <= '+') {
        target = byte - '(';
        byte = cm_cursor_number(text, 1);
    }
    if (byte == ' ') {
        flags |= DRAWN;
        byte = cm_cursor_number(text, 1);
    }
    state->sets[target] = flags | byte;
}

static bool is_graphic(unsigned byte)
{
    return (byte & 0x7F) > ' ' && (byte & 0x7F) < 0x7F;
}

static void put_arib(writer *out, iconv_t converter, cm_cursor text)
{
    arib_state state = {{KANJI, ALPHANUMERIC, HIRAGANA, KATAKANA}, .left = 0, .right = 2};
    while (text.count) {
        unsigned byte = cm_cursor_number(&text, 1);
        unsigned set = state.sets[byte < 0x80 ? state.left : state.right];
        if (byte == ONCE_2 || byte == ONCE_3) {
            set = state.sets[byte == ONCE_2 ? 2 : 3];
            byte = cm_cursor_number(&text, 1);
        }
        if (byte == LEFT_0 || byte == LEFT_1) {
            state.left = byte == LEFT_1;
        } else if (byte == ESCAPE) {
            escape(&state, &text);
        } else if (byte == ' ') {
            put(out, ' ');
        } else if (is_graphic(byte) && set == KANJI) {
            put_kanji(out, converter, byte, cm_cursor_number(&text, 1));
        } else if (is_graphic(byte)) {
            cm_cursor_take(&text, set & TWO_BYTES ? 1 : 0);
            put(out, one_byte_character(set, byte & 0x7F));
        }
    }
}

void cm_isdbt_name_decode(const cm_isdbt_name_decoder *self, unsigned network_id, cm_cursor text,
                          char *name)
{
    writer out = {name, name + CM_ISDBT_NAME_BYTES - 1};
    if (text.count && text.bytes[0] == UTF8_MARK)
        put_text(&out, self->unicode, text);
    else if (network_id >= FIRST_JAPANESE_NETWORK && network_id <= LAST_JAPANESE_NETWORK)
        put_arib(&out, self->japanese, text);
    else
        put_text(&out, self->latin, text);
    *out.next = 0;
}
