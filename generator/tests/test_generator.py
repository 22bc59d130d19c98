"""The generator on small headers: what it reads, what it refuses, and what it writes."""

import shutil
from pathlib import Path

import pytest

from generator import csharp, reference, swig
from generator.__main__ import main
from generator.model import Shape, Unmappable
from generator.reader import read_api

PROJECT = Path(__file__).resolve().parents[2]
ERROR = "collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE"
SAMPLE = f"""
/** A box. */
typedef struct COLLATO_THREAD_SAFE collato_box collato_box;
/** The most that fits. */
#define COLLATO_BOX_LIMIT 0x10
/** How to pack. */
typedef enum collato_pack_flags {{
    COLLATO_PACK_TIGHT = 1, /**< With a < b. */
    COLLATO_PACK_UPSIDE_DOWN = 2
}} collato_pack_flags;
/** Options. */
typedef struct collato_box_options {{ size_t size; collato_text label; }} collato_box_options;
/** Opens
 * a box. */
COLLATO_API COLLATO_BLOCKING collato_status collato_box_open(
    const char *name COLLATO_LENGTH(name_len), size_t name_len, const collato_box_options *options COLLATO_NULLABLE,
    collato_box **out COLLATO_OUT COLLATO_OWNED, {ERROR});
/** Weighs. */
COLLATO_API size_t collato_box_weigh(const collato_box *box, const uint64_t *ids COLLATO_LENGTH(count), size_t count,
                                     double *weights COLLATO_OUT COLLATO_LENGTH(count), int32_t *heavy COLLATO_OUT);
/** Releases. */
COLLATO_API void collato_box_free(collato_box *box COLLATO_RELEASED COLLATO_NULLABLE);
"""


def project_with(root, declarations):
    folder = root / "abi/include/collato"
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("base.h", "diagnostic.h", "error.h"):
        shutil.copy(PROJECT / "abi/include/collato" / name, folder)
    (folder / "sample.h").write_text(f"/* Boxes. More. */\n#include <collato/error.h>\n{declarations}\n")
    return root


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    return read_api(project_with(tmp_path_factory.mktemp("sample"), SAMPLE) / "abi/include")


def test_parameters_get_the_shapes_that_their_annotations_say(api):
    shapes = {each.name: [parameter.shape for parameter in each.parameters] for each in api.functions}
    assert shapes["collato_box_open"] == [Shape.ARRAY, Shape.COUNT, Shape.REFERENCE, Shape.OUT_HANDLE, Shape.ERROR]
    assert shapes["collato_box_weigh"] == [Shape.HANDLE, Shape.ARRAY, Shape.COUNT, Shape.OUT_ARRAY, Shape.OUT_VALUE]


def test_a_header_follows_those_that_it_includes(api):
    assert [header.name for header in api.headers] == ["base.h", "diagnostic.h", "error.h", "sample.h"]


def test_a_documented_macro_is_a_constant(api):
    assert [(each.name, each.value, each.doc) for each in api.constants] == [
        ("COLLATO_BOX_LIMIT", 16, "The most that fits.")
    ]


@pytest.mark.parametrize(
    ("declaration", "complaint"),
    [
        ("COLLATO_API void collato_f(int number);", "the type `int`"),
        ("COLLATO_API void collato_f(_Bool yes);", "the type `_Bool`"),
        ("COLLATO_API void collato_f(size_t count, ...);", "fixed list"),
        ("COLLATO_API void collato_f();", "fixed list"),
        ("COLLATO_API void collato_f(size_t);", "needs a name"),
        ("COLLATO_API void collato_f(const char *terminated);", "fits no convention"),
        ("COLLATO_API void collato_f(size_t *count);", "fits no convention"),
        ("COLLATO_API void collato_f(collato_string **out COLLATO_OUT);", "fits no convention"),
        ("COLLATO_API void collato_f(const char *text COLLATO_LENGTH(missing));", "no size_t beside it"),
        ("COLLATO_API void collato_f(const char *text COLLATO_LENGTH(n), int32_t n);", "no size_t beside it"),
        ("COLLATO_API void collato_f(size_t count COLLATO_NULLABLE);", "COLLATO_NULLABLE means nothing"),
        (f"COLLATO_API int32_t collato_f({ERROR});", "must return collato_status"),
        (f"COLLATO_API collato_status collato_f({ERROR}, size_t count);", "must be the last"),
        ("COLLATO_API void collato_f(collato_string *string COLLATO_RELEASED);", "already releases"),
        ("COLLATO_API void other_f(void);", "must start with collato_"),
        ("void collato_f(void);", "needs COLLATO_API"),
        ("extern int32_t collato_global;", "only functions"),
        ("typedef union collato_u { int32_t a; } collato_u;", "only functions"),
        ("typedef uint32_t collato_number;", "a typedef must name"),
        ("typedef struct collato_s { uint32_t bit : 1; } collato_s;", "bitfield"),
        ("typedef struct collato_s { uint8_t bytes[4]; } collato_s;", "the type `uint8_t"),
        ("typedef struct collato_s { collato_string *name; } collato_s;", "can't be a field"),
        ("#define COLLATO_NAME \"text\"", "one integer"),
        ("typedef struct collato_h collato_h;\n/** Doc. */ COLLATO_API COLLATO_OWNED collato_h *collato_f(void);",
         "no function releases"),
        ("typedef struct collato_h collato_h;\nCOLLATO_API void collato_f(void);", "sample.h:4: collato_f: it needs a"),
        ("this is not C;", "sample.h:3"),
    ],
)
def test_a_declaration_that_cannot_be_mapped_stops_the_build(tmp_path, capsys, declaration, complaint):
    root = project_with(tmp_path, f"/** Doc. */ {declaration}")
    assert main(["--root", str(root)]) == 1
    assert complaint in capsys.readouterr().err
    assert not (root / "docs").exists()


def test_what_one_binding_cannot_express_is_refused(tmp_path):
    declaration = "/** Doc. */ typedef struct collato_s { const double *a COLLATO_LENGTH(n); size_t n; } collato_s;"
    with pytest.raises(Unmappable, match="array in a struct"):
        swig.emit(read_api(project_with(tmp_path, declaration) / "abi/include"))


def test_csharp_takes_spans_and_safe_handles_and_throws(api):
    text = csharp.emit(api)[f"{csharp.FOLDER}/Sample.g.cs"]
    assert "void BoxOpen(ReadOnlySpan<byte> name, NativeBoxOptions? options, out BoxHandle @out)" in text
    assert "throw Failure.Take(returned, error);" in text
    assert "ThrowIfNotEqual(weights.Length, ids.Length);" in text
    assert "Release() => Imports.collato_box_free(handle);" in text
    assert "Size = (nuint)sizeof(NativeBoxOptions);" in text
    assert "UpsideDown = 2," in text
    assert "<summary>With a &lt; b.</summary>" in text


def test_swig_releases_the_gil_for_blocking_calls_alone(api):
    text = swig.emit(api)[swig.PATH]
    assert "%collato_blocking_call(collato_box_open, arg5)" in text
    assert "%collato_call(collato_box_weigh, NULL)" in text
    assert "%collato_handle(collato_box, collato_box_free)" in text


def test_the_reference_tells_ownership_and_thread_safety(api):
    text = reference.emit(api)[reference.PATH]
    assert "- `out`: Written by the call. Release it with `collato_box_free`." in text
    assert "An opaque handle, released by `collato_box_free`. Threads may share it." in text
    assert "| [sample.h](#sampleh) | Boxes. |" in text


def test_check_fails_until_the_outputs_are_written_again(tmp_path):
    write = ["--root", str(project_with(tmp_path, SAMPLE))]
    check = [*write, "--check"]
    assert (main(check), main(write), main(check)) == (1, 0, 0)
    project_with(tmp_path, SAMPLE.replace("Weighs.", "Weighs it."))
    assert (main(check), main(write), main(check)) == (1, 0, 0)


def test_the_output_of_a_header_that_is_gone_is_removed(tmp_path):
    write = ["--root", str(project_with(tmp_path, SAMPLE))]
    assert main(write) == 0
    (tmp_path / "abi/include/collato/sample.h").unlink()
    assert main(write) == 0
    assert sorted(path.name for path in (tmp_path / csharp.FOLDER).iterdir()) == [
        "Base.g.cs", "Diagnostic.g.cs", "Error.g.cs"
    ]
