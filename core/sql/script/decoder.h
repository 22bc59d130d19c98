/* Turns a script's bytes into well-formed UTF-8, piece by piece. It never guesses an encoding. */
#ifndef CORE_SQL_SCRIPT_DECODER_H
#define CORE_SQL_SCRIPT_DECODER_H

#include "core/base/buffer.h"

enum encoding {
    ENCODING_UNKNOWN,
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG
};

enum decoding_fault {
    FAULT_NONE,
    FAULT_NOT_UTF8,
    FAULT_BROKEN_UTF16,
    FAULT_UNMARKED_UTF16,
    FAULT_UTF32,
    FAULT_NUL
};

/* All zeros is a decoder at the start of a script. */
struct decoder {
    struct buffer bytes; /* Those not yet decoded. The owner adds to it and frees it. */
    bool keep_line_ends;
    enum encoding encoding;
    size_t decoded; /* How many bytes came before `bytes`. */
    enum decoding_fault fault;
    uint8_t faulty_byte;
};

/* Adds the text of the bytes up to the first fault. Unless they are the last, it keeps back an unfinished character,
 * and a CR that LF may follow. */
void decoder_run(struct decoder *decoder, bool last, struct buffer *out);

#endif
