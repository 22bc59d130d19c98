#!/usr/bin/env bash
# Writes the manual page from the command's own help, so that the two can't differ.
# Usage: manual.sh COLLATO OUTPUT.gz
set -euo pipefail
collato=$1

verbatim() {
    echo .nf
    "$collato" "$@" --help | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e 's/^/\\\&/'
    echo .fi
}

{
    echo ".TH COLLATO 1 \"\" \"$("$collato" --version | head -n 1)\""
    printf '%s\n' '.SH NAME' 'collato \- run, check and migrate SQL with collations' '.SH DESCRIPTION'
    verbatim
    for command in $("$collato" --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p'); do
        echo ".SH \"COLLATO ${command^^}\""
        verbatim "$command"
    done
    cat <<'END'
.SH ENVIRONMENT
.TP
.B NO_COLOR
Unless it is empty, messages have no colour.
.TP
.B COLLATO_HISTORY
The file for the shell's history, in place of \fI~/.collato_history\fR. If it is empty, none is kept.
.TP
.BR LC_ALL ", " LC_MESSAGES ", " LANG
The first that is set gives \fBtranslate\fR its default culture.
END
    printf '%s\n' '.SH SEE ALSO' 'The manual, in \fI/usr/share/doc/collato\fR.'
} | gzip -9n >"$2"
