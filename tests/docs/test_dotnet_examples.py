"""The manual's C# compiles and prints what it shows. One build serves every page; pages.py has the conventions."""

from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path

import pytest
from pages import ROOT, WRITTEN_PAGES, assert_shown, blocks

PAGES = [page for page in WRITTEN_PAGES if blocks(page, "csharp", "csharp no-run")]
USING = re.compile(r"^using (?:static )?[\w.]+;$", re.MULTILINE)
DECLARES_TYPES = re.compile(r"(\s|//.*\n)*(\[|(class|internal|public|record|sealed)\b)")
PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <RunAnalyzers>false</RunAnalyzers>
  </PropertyGroup>
  <ItemGroup>
    {references}
  </ItemGroup>
</Project>
"""
MAIN = 'await (Task)Type.GetType($"{args[0]}.Page")!.GetMethod("Run")!.Invoke(null, null)!;'


def namespace(page: Path) -> str:
    return "Manual_" + page.stem.replace("-", "_")


def page_source(page: Path) -> str:
    """The page's statements as one method, in a namespace of its own with its types."""
    usings, statements, types = [], [], []
    for block in blocks(page, "csharp", "csharp no-run"):
        usings += USING.findall(block.text)
        source = USING.sub("", block.source)
        if DECLARES_TYPES.match(USING.sub("", block.text)):
            types.append(source)
        else:
            statements.append(source if block.language == "csharp"
                              else f"_ = (Func<Task>)(async () => {{\n{source}}});")
    return "\n".join([*dict.fromkeys(usings), f"namespace {namespace(page)};",
                      "static class Page { public static async Task Run() {", *statements, "}}", *types])


def references() -> list[str]:
    """Every package of ours, and the Dapper that its tests use."""
    projects = {path: path.read_text() for path in sorted(ROOT.glob("bindings/dotnet/*/*.csproj"))}
    dapper = re.findall(r'<PackageReference Include="Dapper".*/>', "".join(projects.values()))[0]
    return [dapper, *(f'<ProjectReference Include="{path}" />'
                      for path, text in projects.items() if "<IsPackable>true" in text)]


def run(*command: str | Path, folder: Path) -> list[str]:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=900,
                          env={**os.environ, "LC_ALL": "C.UTF-8"})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.splitlines()


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    (folder / "Manual.csproj").write_text(PROJECT.format(references="\n    ".join(references())))
    (folder / "Main.cs").write_text(MAIN)
    for page in PAGES:
        (folder / f"{page.stem}.cs").write_text(page_source(page))
    run("dotnet", "build", "--verbosity", "quiet", folder=folder)
    return folder / "bin/Debug/net10.0/Manual.dll"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_shows_what_its_program_prints(page, program, tmp_path):
    shown = [line for block in blocks(page, "csharp") for line in block.prints]
    assert_shown(shown, run("dotnet", program, namespace(page), folder=tmp_path), page.name)
