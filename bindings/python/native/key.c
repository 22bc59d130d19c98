/* Key, the bytes that Collation.key returns. A sort spends most of its time comparing them, so they are padded with
 * zeros and compared a word at a time, where plain bytes call memcmp. */
#include "native/module.h"

#include "native/key_memory.h"

#include <endian.h>

enum {
    WORD = sizeof(uint64_t),
    HEADER_SIZE = offsetof(PyBytesObject, ob_sval)
};

/* There is always a zero after the bytes, as Python expects. */
static size_t block_size(size_t size)
{
    return HEADER_SIZE + size / WORD * WORD + WORD;
}

PyObject *key_allocate(size_t size)
{
    PyBytesObject *key = key_memory_take(block_size(size));
    if (!key) {
        return PyErr_NoMemory();
    }
    /* All ones in the header say that the hash is not known yet. */
    memset(key, 0xFF, HEADER_SIZE);
    memset((char *)key + block_size(size) - WORD, 0, WORD);
    return (PyObject *)PyObject_InitVar((PyVarObject *)key, &key_type, (Py_ssize_t)size);
}

static void key_free(PyObject *self)
{
    key_memory_give_back(self, block_size((size_t)Py_SIZE(self)));
}

static inline uint64_t word_at(PyObject *key, Py_ssize_t offset)
{
    uint64_t word;
    memcpy(&word, (char *)key + HEADER_SIZE + offset, WORD);
    return be64toh(word);
}

static PyObject *key_compare(PyObject *a, PyObject *b, int operation)
{
    if (operation != Py_LT || !Py_IS_TYPE(b, &key_type)) {
        return PyBytes_Type.tp_richcompare(a, b, operation);
    }
    Py_ssize_t offset = 0;
    while (word_at(a, offset) == word_at(b, offset)) {
        offset += WORD;
        if (offset > Py_SIZE(a) || offset > Py_SIZE(b)) {
            return Py_NewRef(Py_SIZE(a) < Py_SIZE(b) ? Py_True : Py_False);
        }
    }
    return Py_NewRef(word_at(a, offset) < word_at(b, offset) ? Py_True : Py_False);
}

static Py_hash_t key_hash(PyObject *self)
{
    return PyBytes_Type.tp_hash(self);
}

/* A pickle or a copy is plain bytes. */
static PyObject *key_reduce(PyObject *self, PyObject *unused)
{
    (void)unused;
    return Py_BuildValue("O(N)", &PyBytes_Type, PyBytes_FromStringAndSize(PyBytes_AS_STRING(self), Py_SIZE(self)));
}

static PyMethodDef methods[] = {{"__reduce__", key_reduce, METH_NOARGS, NULL}, {0}};

PyTypeObject key_type = {TYPE_HEAD,
                         .tp_name = "collato._native.Key",
                         .tp_base = &PyBytes_Type,
                         .tp_flags = Py_TPFLAGS_DISALLOW_INSTANTIATION,
                         .tp_dealloc = key_free,
                         .tp_richcompare = key_compare,
                         .tp_hash = key_hash,
                         .tp_methods = methods};
