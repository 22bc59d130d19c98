/* Comparer, the base of collato.Collation: the calls that run once for each string, where SWIG's cost would show. */
#include "native/module.h"

#include <collato/sort.h>
#include <endian.h>
#include <sys/mman.h>

enum {
    SHORT_BYTES = 512,
    HUGE_PAGE_SIZE = 2 << 20,
    PREFETCH_DISTANCE = 16
};

struct comparer {
    PyObject ob_base;
    collato_collation *collation;
};

/* A str as UTF-8. Python's own conversion would leave a copy in the str for good, and refuse a lone surrogate. */
struct encoded {
    collato_text text;
    char *allocated;
    char room[SHORT_BYTES];
};

static bool require_str(PyObject *object)
{
    if (!PyUnicode_Check(object)) {
        PyErr_Format(PyExc_TypeError, "expected str, not %s", Py_TYPE(object)->tp_name);
        return false;
    }
    return PyUnicode_READY(object) == 0;
}

static size_t most_bytes(PyObject *string)
{
    return (size_t)PyUnicode_GET_LENGTH(string) * (PyUnicode_KIND(string) == 4 ? 4 : PyUnicode_KIND(string) + 1U);
}

/* A surrogate gets three bytes like its neighbours, which keeps BINARY in Python's order. */
static inline char *put_code_point(char *out, Py_UCS4 point)
{
    if (point < 0x80) {
        *out++ = (char)point;
        return out;
    }
    if (point < 0x800) {
        *out++ = (char)(0xC0 | point >> 6);
    } else if (point < 0x10000) {
        *out++ = (char)(0xE0 | point >> 12);
        *out++ = (char)(0x80 | (point >> 6 & 0x3F));
    } else {
        *out++ = (char)(0xF0 | point >> 18);
        *out++ = (char)(0x80 | (point >> 12 & 0x3F));
        *out++ = (char)(0x80 | (point >> 6 & 0x3F));
    }
    *out++ = (char)(0x80 | (point & 0x3F));
    return out;
}

/* Most Latin text is ASCII, which is copied a word at a time. */
static char *put_latin1(char *out, const uint8_t *text, const uint8_t *end)
{
    for (uint64_t word; end - text >= (ptrdiff_t)sizeof word;) {
        memcpy(&word, text, sizeof word);
        memcpy(out, &word, sizeof word);
        uint64_t high_bits = le64toh(word) & 0x8080808080808080U;
        size_t plain = high_bits ? (size_t)__builtin_ctzll(high_bits) / 8 : sizeof word;
        out += plain;
        text += plain;
        if (high_bits) {
            out = put_code_point(out, *text++);
        }
    }
    while (text < end) {
        out = put_code_point(out, *text++);
    }
    return out;
}

/* Cyrillic, Greek and their neighbours mix letters of two bytes with spaces of one, so a branch between those would be
 * mispredicted at each word. There is room for the second byte either way. */
static char *put_two_byte_units(char *out, const Py_UCS2 *text, const Py_UCS2 *end)
{
    for (; text < end; text++) {
        unsigned point = *text;
        if (point >= 0x800) {
            out = put_code_point(out, point);
            continue;
        }
        unsigned is_long = point >= 0x80;
        unsigned pair = 0x80C0 | point >> 6 | (point & 0x3F) << 8;
        uint16_t bytes = htole16((uint16_t)(point ^ ((point ^ pair) & -is_long)));
        memcpy(out, &bytes, sizeof bytes);
        out += 1 + is_long;
    }
    return out;
}

/* `room` needs most_bytes, unless the string is ASCII. */
static collato_text encode_into(PyObject *string, char *room)
{
    const void *data = PyUnicode_DATA(string);
    Py_ssize_t length = PyUnicode_GET_LENGTH(string);
    if (PyUnicode_IS_ASCII(string)) {
        return (collato_text){data, (size_t)length};
    }
    int kind = PyUnicode_KIND(string);
    if (kind == PyUnicode_1BYTE_KIND) {
        return (collato_text){room, (size_t)(put_latin1(room, data, (const uint8_t *)data + length) - room)};
    }
    if (kind == PyUnicode_2BYTE_KIND) {
        return (collato_text){room, (size_t)(put_two_byte_units(room, data, (const Py_UCS2 *)data + length) - room)};
    }
    char *next = room;
    for (Py_ssize_t i = 0; i < length; i++) {
        next = put_code_point(next, PyUnicode_READ(kind, data, i));
    }
    return (collato_text){room, (size_t)(next - room)};
}

/* On success the caller frees `allocated`. */
static bool encode(PyObject *string, struct encoded *out)
{
    out->allocated = NULL;
    if (!require_str(string)) {
        return false;
    }
    if (!PyUnicode_IS_ASCII(string) && most_bytes(string) > sizeof out->room) {
        out->allocated = PyMem_Malloc(most_bytes(string));
        if (!out->allocated) {
            PyErr_NoMemory();
            return false;
        }
    }
    out->text = encode_into(string, out->allocated ? out->allocated : out->room);
    return true;
}

static PyObject *comparer_compare(struct comparer *self, PyObject *const *arguments, Py_ssize_t count)
{
    if (count != 2) {
        return PyErr_Format(PyExc_TypeError, "compare() takes 2 arguments, not %zd", count);
    }
    struct encoded a, b;
    PyObject *result = NULL;
    if (encode(arguments[0], &a) && encode(arguments[1], &b)) {
        result =
            PyLong_FromLong(collato_compare(self->collation, a.text.data, a.text.length, b.text.data, b.text.length));
        PyMem_Free(b.allocated);
    }
    PyMem_Free(a.allocated);
    return result;
}

static PyObject *comparer_key(struct comparer *self, PyObject *string)
{
    struct encoded encoded;
    if (!encode(string, &encoded)) {
        return NULL;
    }
    collato_text text = encoded.text;
    uint8_t room[SHORT_BYTES];
    size_t size = collato_sort_key(self->collation, text.data, text.length, room, sizeof room);
    PyObject *key = key_allocate(size);
    if (key && size <= sizeof room) {
        memcpy(PyBytes_AS_STRING(key), room, size);
    } else if (key) {
        collato_sort_key(self->collation, text.data, text.length, (uint8_t *)PyBytes_AS_STRING(key), size);
    }
    PyMem_Free(encoded.allocated);
    return key;
}

static PyObject *comparer_hash(struct comparer *self, PyObject *string)
{
    struct encoded encoded;
    if (!encode(string, &encoded)) {
        return NULL;
    }
    uint64_t hash = collato_hash(self->collation, encoded.text.data, encoded.text.length);
    PyMem_Free(encoded.allocated);
    return PyLong_FromUnsignedLongLong(hash);
}

/* Page faults would take a third of a large sort's time, and huge pages save most of them. */
static void *allocate_large(size_t size)
{
    char *block = PyMem_Malloc(size);
    size_t before = -(uintptr_t)block % HUGE_PAGE_SIZE;
    if (!block) {
        PyErr_NoMemory();
    } else if (size >= before + HUGE_PAGE_SIZE) {
        madvise(block + before, (size - before) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    }
    return block;
}

/* One allocation: a text for each string of the list, then the bytes of those that aren't ASCII. */
static collato_text *encode_all(PyObject *strings)
{
    size_t count = (size_t)PyList_GET_SIZE(strings), size = count * sizeof(collato_text);
    for (size_t i = 0; i < count; i++) {
        PyObject *string = PyList_GET_ITEM(strings, i);
        if (!require_str(string)) {
            return NULL;
        }
        size += PyUnicode_IS_ASCII(string) ? 0 : most_bytes(string);
    }
    collato_text *texts = allocate_large(size);
    if (!texts) {
        return NULL;
    }
    char *room = (char *)(texts + count);
    for (size_t i = 0; i < count; i++) {
        texts[i] = encode_into(PyList_GET_ITEM(strings, i), room);
        room += texts[i].data == room ? texts[i].length : 0;
    }
    return texts;
}

/* Only pointers move, so no item is touched. `order` serves as the scratch space. */
static void rearrange(PyObject *list, size_t *order)
{
    _Static_assert(sizeof(size_t) == sizeof(PyObject *), "a position's room holds a pointer");
    size_t count = (size_t)PyList_GET_SIZE(list);
    PyObject **items = PySequence_Fast_ITEMS(list);
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count) {
            __builtin_prefetch(&items[order[i + PREFETCH_DISTANCE]]);
        }
        order[i] = (size_t)items[order[i]];
    }
    if (count > 0) {
        memcpy(items, order, count * sizeof *order);
    }
}

/* Sorts `items` in place by `strings`. The lists are equally long, and no other thread can reach them. */
static PyObject *comparer_sort(struct comparer *self, PyObject *arguments)
{
    PyObject *items, *strings;
    int reverse;
    if (!PyArg_ParseTuple(arguments, "O!O!p", &PyList_Type, &items, &PyList_Type, &strings, &reverse)) {
        return NULL;
    }
    size_t count = (size_t)PyList_GET_SIZE(strings);
    collato_text *texts = encode_all(strings);
    size_t *order = texts ? allocate_large(count * sizeof *order) : NULL;
    if (order) {
        collato_error *error = NULL;
        PyThreadState *thread = PyEval_SaveThread();
        collato_sort(self->collation, texts, count, reverse ? COLLATO_DESCENDING : COLLATO_ASCENDING, order, &error);
        PyEval_RestoreThread(thread);
        if (error) {
            raise_failure(error);
        } else {
            rearrange(items, order);
        }
    }
    PyMem_Free(order);
    PyMem_Free(texts);
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

static PyObject *comparer_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    (void)keywords;
    PyObject *handle;
    struct comparer *self = PyArg_ParseTuple(arguments, "O", &handle) ? (void *)type->tp_alloc(type, 0) : NULL;
    if (self) {
        self->collation = take_handle(handle, "collato_collation *");
    }
    if (self && !self->collation) {
        Py_CLEAR(self);
    }
    return (PyObject *)self;
}

static void comparer_free(struct comparer *self)
{
    collato_collation_close(self->collation);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"compare", FUNCTION(comparer_compare), METH_FASTCALL,
     "compare($self, a, b, /)\n--\n\n-1, 0 or 1, as `a` sorts before `b`, with it or after it."},
    {"key", FUNCTION(comparer_key), METH_O,
     "key($self, text, /)\n--\n\nBytes that order as the text does, for `sorted`, `min` and `bisect`."},
    {"hash", FUNCTION(comparer_hash), METH_O,
     "hash($self, text, /)\n--\n\n64 bits on which equal strings agree, the same in every process."},
    {"_sort", FUNCTION(comparer_sort), METH_VARARGS, NULL},
    {0}};

PyTypeObject comparer_type = {TYPE_HEAD,
                              .tp_name = "collato._native.Comparer",
                              .tp_basicsize = sizeof(struct comparer),
                              .tp_flags = Py_TPFLAGS_BASETYPE,
                              .tp_new = comparer_new,
                              .tp_dealloc = (destructor)comparer_free,
                              .tp_methods = methods};
