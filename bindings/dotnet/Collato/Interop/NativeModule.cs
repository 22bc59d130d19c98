using System.Runtime.InteropServices;

namespace Collato.Interop;

/// <summary>
/// Finds the native library. It is the SQLite extension, which has the whole C API and calls the SQLite that loads it,
/// so that the process has only one.
/// </summary>
internal static class NativeModule
{
    public const string Name = "collato_sqlite";
    public const string OverrideVariable = "COLLATO_NATIVE_LIBRARY";
    private const string FileName = Name + ".so";

    private static string? _path;

    /// <summary>The library's file. A search that failed is made again the next time.</summary>
    public static string Path => _path ??= Find(Environment.GetEnvironmentVariable(OverrideVariable), Folders());

    public static nint Load()
    {
        var path = Path;
        try
        {
            return NativeLibrary.Load(path);
        }
        catch (Exception cause) when (cause is DllNotFoundException or BadImageFormatException)
        {
            throw new DllNotFoundException(
                $"Collato's native library {path} can't be loaded. It needs the processor type and the version of "
                + $"ICU that it was built for. {cause.Message}",
                cause);
        }
    }

    private static string Find(string? chosen, IEnumerable<string> folders)
    {
        string[] candidates = string.IsNullOrEmpty(chosen)
            ? [.. folders.Select(folder => System.IO.Path.Join(folder, FileName)).Distinct()]
            : [System.IO.Path.GetFullPath(chosen)];
        return Array.Find(candidates, File.Exists) ?? throw new DllNotFoundException(
            $"Collato's native library was not found at {string.Join(" or ", candidates)}. In a checkout, run "
            + $"./dev build and then build your project again, or set {OverrideVariable} to the path of {FileName}.");
    }

    private static IEnumerable<string> Folders()
    {
        // A tool such as dotnet-ef, or a plug-in host, has another base folder than this assembly.
        string?[] homes = [AppContext.BaseDirectory, System.IO.Path.GetDirectoryName(typeof(Native).Assembly.Location)];
        var platform = $"linux-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        var fromPackages = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        return homes.OfType<string>()
            .SelectMany(home => new[] { home, System.IO.Path.Join(home, "runtimes", platform, "native") })
            .Concat(fromPackages.Split(System.IO.Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries));
    }
}

internal static partial class Imports
{
    static Imports() => NativeLibrary.SetDllImportResolver(
        typeof(Imports).Assembly, (name, _, _) => name == NativeModule.Name ? NativeModule.Load() : 0);
}
