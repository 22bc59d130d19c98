using System.Data;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text.Json;
using Collato.Interop;

namespace Collato.Tests;

public class InteropTests
{
    private static readonly Assembly _collato = typeof(Collation).Assembly;

    [Fact]
    public void Every_struct_has_the_layout_that_the_C_compiler_gives_it()
    {
        var structs = _collato.GetTypes()
            .Where(type => type is { Namespace: "Collato.Interop", IsLayoutSequential: true, IsNested: false })
            .ToList();
        Assert.Contains(typeof(NativeDiagnostic), structs);
        Assert.Equal("", Compile(structs.SelectMany(LayoutOf)));
        Assert.Contains("static assertion failed", Compile(["sizeof(collato_text) == 1"]), StringComparison.Ordinal);
    }

    [Fact]
    public void The_native_library_has_every_function_that_is_imported()
    {
        var library = NativeModule.Load();
        var names = typeof(Imports).GetMethods(BindingFlags.Public | BindingFlags.Static).Select(method => method.Name);
        Assert.Contains("collato_compare", names);
        Assert.All(names, name => Assert.True(NativeLibrary.TryGetExport(library, name, out _), name));
    }

    [Fact]
    public void The_native_library_has_the_version_of_the_package()
        => Assert.Equal(_collato.GetName().Version!.ToString(3), Native.Version().ToString());

    [Theory]
    [InlineData("missing.so", "was not found")]
    [InlineData("Collato.dll", "can't be loaded")]
    public void A_native_library_that_is_missing_or_unfit_is_an_exception_each_time(string file, string complaint)
    {
        // The other tests have settled on their library before the variable changes.
        _ = NativeModule.Path;
        var before = Environment.GetEnvironmentVariable(NativeModule.OverrideVariable);
        Environment.SetEnvironmentVariable(NativeModule.OverrideVariable, Path.Join(AppContext.BaseDirectory, file));
        try
        {
            var fresh = new AssemblyLoadContext(file).LoadFromAssemblyPath(_collato.Location);
            var fromName = fresh.GetType(typeof(Collation).FullName!)!.GetMethod(nameof(Collation.FromName))!;
            using var connection = (IDbConnection)fresh.CreateInstance(typeof(CollatoConnection).FullName!)!;
            var open = fromName.CreateDelegate<Func<string, object>>();
            Action[] uses = [() => open("NOCASE"), connection.Open, connection.Open];
            Assert.All(uses, use => Assert.Contains(
                complaint, Assert.Throws<DllNotFoundException>(use).Message, StringComparison.Ordinal));
        }
        finally
        {
            Environment.SetEnvironmentVariable(NativeModule.OverrideVariable, before);
        }
    }

    private static IEnumerable<string> LayoutOf(Type type)
    {
        var name = $"collato_{Snake(type.Name["Native".Length..])}";
        yield return $"sizeof({name}) == {Marshal.SizeOf(type)}";
        foreach (var field in type.GetFields())
        {
            var size = System.Runtime.CompilerServices.RuntimeHelpers.SizeOf(field.FieldType.TypeHandle);
            yield return $"offsetof({name}, {Snake(field.Name)}) == {Marshal.OffsetOf(type, field.Name)}";
            yield return $"sizeof((({name} *)0)->{Snake(field.Name)}) == {size}";
        }
    }

    private static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>The compiler's complaints about some assertions.</summary>
    private static string Compile(IEnumerable<string> assertions)
    {
        var include = typeof(InteropTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(each => each.Key == "IncludeFolder").Value!;
        var start = new ProcessStartInfo("gcc", ["-fsyntax-only", "-I", include, "-x", "c", "-"])
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        using var compiler = Process.Start(start)!;
        var complaints = compiler.StandardError.ReadToEndAsync();
        var lines = Directory.GetFiles(Path.Join(include, "collato"), "*.h").Select(header => $"#include \"{header}\"")
            .Concat(assertions.Select(assertion => $"_Static_assert({assertion}, \"\");"));
        compiler.StandardInput.Write(string.Join('\n', lines));
        compiler.StandardInput.Close();
        return complaints.Result;
    }
}
