package e2e

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/testkit/drive"
)

// Each folder under releases has what one release offered, and a project in which it left a proof half done.
const (
	releases     = "testdata/releases"
	releaseCubes = 16
	// projectMark stands for the project's absolute path, in the one file that has it.
	projectMark = "$PROJECT"
	lastConfig  = "artifacts/.cache/last.yaml"
)

// releaseSolvers each have a journal in the project. The last is that of its config.
var releaseSolvers = []string{"sim", "./agrees.sh", "gophersat"}

var record = flag.String("record", "", "an absolute `folder` with a checkout of a release, to be recorded under its last name")

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func replaceIn(t *testing.T, path, from, to string) {
	text, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, bytes.ReplaceAll(text, []byte(from), []byte(to)), 0o666))
}

func recordRelease(t *testing.T, checkout string) {
	binary, project := filepath.Join(t.TempDir(), "lecast"), drive.Sorters(t, 4, 3, "")
	if built := drive.Execute(t, checkout, "go", "build", "-o", binary, "."); built.Code != 0 {
		t.Fatal(built.Stderr)
	}
	config := "version: 1\nparse: {left: left.aig, right: right.aig}\nreduce: {scope: each}\npartition: {kind: maj3}\naggregate: {report: false}\n"
	must(t, os.WriteFile(filepath.Join(project, "pipeline.yaml"), []byte(config), 0o666))
	must(t, os.WriteFile(filepath.Join(project, "agrees.sh"), []byte("#!/bin/sh\necho s UNSATISFIABLE\nexit 20\n"), 0o777))
	for _, solver := range releaseSolvers {
		if run := drive.Execute(t, project, binary, "run", "--solver", solver, "--set", fmt.Sprint("sample.size=", releaseCubes/2)); run.Code != 3 {
			t.Fatal(run.Stderr)
		}
	}
	drive.Execute(t, project, binary, "clean")
	replaceIn(t, filepath.Join(project, lastConfig), project, projectMark)
	folder := filepath.Join(releases, filepath.Base(checkout))
	must(t, os.CopyFS(filepath.Join(folder, "project"), os.DirFS(project)))
	must(t, os.WriteFile(filepath.Join(folder, "offered.txt"), []byte(strings.Join(takeInventory(t, checkout, binary), "\n")+"\n"), 0o666))
}

func projectOf(t *testing.T, release string) string {
	project := t.TempDir()
	must(t, os.CopyFS(project, os.DirFS(filepath.Join(release, "project"))))
	replaceIn(t, filepath.Join(project, lastConfig), projectMark, project)
	return project
}

func TestReleasesKeepWorking(t *testing.T) {
	t.Parallel()
	if *record != "" {
		recordRelease(t, *record)
	}
	folders, _ := filepath.Glob(releases + "/*")
	if len(folders) == 0 {
		t.Fatal("no release is recorded")
	}
	offered := takeInventory(t, "..", drive.Binary)
	for _, release := range folders {
		t.Run(filepath.Base(release), func(t *testing.T) {
			promised, err := os.ReadFile(filepath.Join(release, "offered.txt"))
			must(t, err)
			for line := range strings.Lines(string(promised)) {
				if _, found := slices.BinarySearch(offered, strings.TrimSuffix(line, "\n")); !found {
					t.Errorf("no longer offered: %s", line)
				}
			}
			aggregatesAlike(t, projectOf(t, release))
			for _, solver := range releaseSolvers {
				finishesByHand(t, projectOf(t, release), solver)
			}
			project := projectOf(t, release)
			finishes(t, project, drive.Lecast(t, project, 0, "run").Stderr)
		})
	}
}

func aggregatesAlike(t *testing.T, project string) {
	summary := filepath.Join(project, "artifacts/aggregate/summary.json")
	then, err := os.ReadFile(summary)
	must(t, err)
	drive.Lecast(t, project, 0, "aggregate")
	now, err := os.ReadFile(summary)
	must(t, err)
	fields := jsonFields(now)
	for field, want := range jsonFields(then) {
		got, found := fields[field]
		// Processors round differently in the last places.
		x, _ := strconv.ParseFloat(got, 64)
		y, _ := strconv.ParseFloat(want, 64)
		if !found || got != want && (y == 0 || math.Abs(x/y-1) > 1e-9) {
			t.Errorf("summary.json has %s = %s, and had %s", field, got, want)
		}
	}
}

// requireHalfSolved requires that only the missing half of one solver's cubes has been solved since the release.
func requireHalfSolved(t *testing.T, project string) {
	t.Helper()
	if got, want := journaled(project), (len(releaseSolvers)+1)*releaseCubes/2; got != want {
		t.Errorf("the journals have %d records, want %d", got, want)
	}
}

func finishesByHand(t *testing.T, project, solver string) {
	drive.Lecast(t, project, 0, "sample")
	drive.Lecast(t, project, 0, "solve", "--solver", solver, "--set", "solve.store=artifacts/.cache/cubes")
	if verdict := drive.Lecast(t, project, 0, "aggregate", "--json").Result(t).Verdict; verdict != miter.Equivalent {
		t.Errorf("%s: the old proof ends %s", solver, verdict)
	}
	requireHalfSolved(t, project)
}

// finishes requires that a run has used the old cubes, or has named commands that do.
func finishes(t *testing.T, project, said string) {
	t.Helper()
	commands := regexp.MustCompile(`(?m)^ +lecast .*$`).FindAllString(said, -1)
	if len(commands) == 0 {
		requireHalfSolved(t, project)
		return
	}
	before := journaled(project)
	script := `lecast() { "$0" "$@"; }; set -e` + "\n" + strings.Join(commands, "\n")
	if run := drive.Execute(t, project, "sh", "-c", script, drive.Binary); !strings.HasPrefix(run.Stdout, "equivalent") || journaled(project)-before != releaseCubes/2 {
		t.Errorf("after solving %d more cubes:\n%s%s", journaled(project)-before, run.Stdout, run.Stderr)
	}
}

// age makes a stage's files look like the work of another version.
func age(t *testing.T, artifacts, stage string) {
	path := filepath.Join(artifacts, ".cache/last", stage)
	text, err := os.ReadFile(path)
	must(t, err)
	_, entry, _ := strings.Cut(string(text), "\n")
	entry = regexp.MustCompile(`(code",\s*"Value": ")\w`).ReplaceAllString(entry, "${1}old")
	must(t, os.WriteFile(path, []byte(string(digest.Of(entry))+"\n"+entry), 0o666))
}

func TestAnUpgradeSetsAsideOnlyCubesThatNoLongerFit(t *testing.T) {
	// A setting stands in for the change to the stage's code.
	for stage, change := range map[string]string{"encode": "encode.encoding=tseytin", "partition": "partition.kind=xor2", "balance": "balance.seed=2"} {
		project, out := drive.Sorters(t, 4, 3, ""), "it's $(here)"
		must(t, os.Mkdir(filepath.Join(project, out), 0o777))
		must(t, os.Symlink(out, filepath.Join(project, "artifacts")))
		check := append(drive.ByCubes("gophersat"), "--out", out)
		drive.Lecast(t, project, 3, append(check, "--set", fmt.Sprint("sample.size=", releaseCubes/2))...)
		age(t, filepath.Join(project, out), stage)

		said := drive.Lecast(t, project, 0, append(check, "--set", change)...).Stderr
		before, _, noted := strings.Cut(said, "solved 8 of 16 cubes")
		if fits := stage == "balance"; noted == fits || noted && strings.Contains(before, "solve ") || fits && journaled(project) != releaseCubes {
			t.Errorf("after a change to %s:\n%s", stage, said)
		}
		if drive.Lecast(t, project, 0, "clean", "--out", out); noted {
			finishes(t, project, said)
		}
	}
}
