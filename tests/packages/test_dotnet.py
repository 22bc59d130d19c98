"""The NuGet packages, restored from dist/ into a fresh project outside the checkout."""

import os
import re
import shutil
import subprocess

import pytest

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Collato" Version="{version}" />
    <PackageReference Include="Collato.EntityFrameworkCore" Version="{version}" />
    <PackageReference Include="Collato.EntityFrameworkCore.PostgreSQL" Version="{version}" />
  </ItemGroup>
</Project>
"""
SOURCES = """<configuration>
  <packageSources><clear /><add key="dist" value="{dist}" /><add key="others" value="{others}" /></packageSources>
  <packageSourceMapping>
    <packageSource key="dist"><package pattern="Collato*" /></packageSource>
    <packageSource key="others"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
"""
PROGRAM = """
using Collato;
using Microsoft.EntityFrameworkCore;

using var connection = new CollatoConnection("Data Source=app.db");
connection.Open();
using var command = connection.CreateCommand();
command.CommandText = @"CREATE TABLE Cities(Id INTEGER PRIMARY KEY, Name TEXT COLLATE NOCASE);
    INSERT INTO Cities(Name) VALUES ('Köln'), ('Київ'), ('Zürich'), ('Örebro');
    SELECT Name FROM Cities WHERE Name = 'КИЇВ'";
Console.WriteLine(command.ExecuteScalar());

using var atlas = new Atlas();
Console.WriteLine(atlas.Cities.Single(city => city.Name.StartsWith("kö", StringComparison.OrdinalIgnoreCase)).Name);
Console.WriteLine(string.Join(' ', atlas.Cities.Select(city => city.Name).Order(StringComparer.InvariantCulture)));
Console.WriteLine(File.ReadLines("/proc/self/maps").First(line => line.EndsWith("collato_sqlite.so")).Split()[^1]);

record City(int Id, string Name);

class Atlas : DbContext
{
    public DbSet<City> Cities => Set<City>();

    protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseCollato("Data Source=app.db");
}
"""


@pytest.fixture
def sdk():
    listed = shutil.which("dotnet") and subprocess.run(["dotnet", "--list-sdks"], capture_output=True, text=True).stdout
    if not re.search(r"(?m)^[1-9]\d\.", listed or ""):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the NuGet packages need the .NET 10 SDK")


def test_a_fresh_project_queries_through_ado_net_and_ef_core(sdk, root, version, run, tmp_path):
    (tmp_path / "App.csproj").write_text(PROJECT.format(version=version))
    (tmp_path / "Program.cs").write_text(PROGRAM)
    # Ours come from dist/ into a folder of their own, so that no earlier build of this version is taken for them. The
    # others come from the user's package folder, where making ours has left them.
    others = run("dotnet", "nuget", "locals", "global-packages", "--list").partition(": ")[2].strip()
    (tmp_path / "nuget.config").write_text(SOURCES.format(dist=root / "dist", others=others))
    run("dotnet", "restore", "--packages", "packages", "--disable-build-servers")
    run("dotnet", "build", "--no-restore", "--disable-build-servers", "--output", "out")

    *rows, library = run("dotnet", "out/App.dll", LC_ALL="C.UTF-8").splitlines()
    assert rows == ["Київ", "Köln", "Köln Örebro Zürich Київ"]
    assert library.startswith(f"{tmp_path}/out/runtimes/")
