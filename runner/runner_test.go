package runner_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

func output(name schema.Stage) schema.File { return schema.File{Stage: name, Name: "out"} }

// step writes its inputs and its text, in lower case.
type step struct {
	Text   string `key:"text"`
	Jobs   int    `key:"jobs" cache:"no"`
	name   schema.Stage
	needs  []schema.Stage
	during func() (stages.Outcome, error)
}

func (s step) Spec() stages.Spec {
	spec := stages.Spec{Name: s.name}
	for _, need := range s.needs {
		spec.Reads = append(spec.Reads, output(need))
	}
	return spec
}

func (s step) Run(_ context.Context, job stages.Job) (outcome stages.Outcome, err error) {
	if s.during != nil {
		if outcome, err = s.during(); err != nil {
			return outcome, err
		}
	}
	text := ""
	for _, file := range s.Spec().Reads {
		content, err := os.ReadFile(file.In(job.In))
		if err != nil {
			return outcome, err
		}
		text += string(content)
	}
	return outcome, atomicfile.WriteBytes(output(s.name).In(job.Out), []byte(strings.ToLower(text+s.Text)))
}

type blind struct{}

func (blind) Started(schema.Stage) stages.Progress { return stages.Silent{} }
func (blind) Finished(runner.Report)               {}

type folder struct {
	*testing.T
	dir schema.Dir
}

func newFolder(t *testing.T) folder { return folder{t, schema.Dir(t.TempDir())} }

func (f folder) runner() *runner.Runner {
	return &runner.Runner{Dir: f.dir, Cache: runner.CacheIn(f.dir), Workers: 2, Watcher: blind{}}
}

func describe(reports []runner.Report) string {
	var parts []string
	for _, report := range reports {
		parts = append(parts, string(report.Status)+": "+report.Reason)
	}
	return strings.Join(parts, "; ")
}

func (f folder) expect(want string, list ...stages.Stage) {
	f.Helper()
	if reports, err := f.runner().Run(f.Context(), list...); err != nil || describe(reports) != want {
		f.Fatalf("got  %s (%v)\nwant %s", describe(reports), err, want)
	}
}

func (f folder) content(name schema.Stage) string {
	content, _ := os.ReadFile(output(name).In(f.dir))
	return string(content)
}

func chain(first, second string) []stages.Stage {
	return []stages.Stage{step{name: "a", Text: first}, step{name: "b", Text: second, needs: []schema.Stage{"a"}}}
}

func TestRerunsFollowContent(t *testing.T) {
	f := newFolder(t)
	f.expect("ran: first run; ran: first run", chain("x", "y")...)
	f.expect("cached: nothing changed; cached: nothing changed", chain("x", "y")...)
	f.expect("cached: nothing changed", step{name: "a", Text: "x", Jobs: 9})
	f.expect("ran: a.text changed; cached: nothing changed", chain("X", "y")...)
	f.expect("ran: a.text changed; ran: a/out changed", chain("z", "y")...)
	f.expect("cached: same as an earlier run; cached: same as an earlier run", chain("x", "y")...)
	if got := f.content("b"); got != "xy" {
		t.Fatalf("b holds %q", got)
	}
	reports, err := f.runner().Preview(t.Context(), chain("new", "y")...)
	if got := describe(reports); err != nil || got != "would run: a.text changed; may run: if a writes something new" || f.content("a") != "x" {
		t.Fatal(got, err)
	}
}

func TestDamageIsRepaired(t *testing.T) {
	for _, victims := range []string{"content", "actions"} {
		f := newFolder(t)
		f.expect("ran: first run; ran: first run", chain("x", "y")...)
		spoil := func(pattern string) {
			paths, _ := filepath.Glob(pattern)
			for _, path := range paths {
				if err := os.WriteFile(path, []byte("spoilt"), 0o666); err != nil {
					t.Fatal(err)
				}
			}
		}
		spoil(output("b").In(f.dir))
		f.expect("cached: nothing changed; cached: nothing changed", chain("x", "y")...)
		restored := f.content("b")
		spoil(output("*").In(f.dir))
		spoil(runner.CacheIn(f.dir).Path(victims, "*"))
		f.expect("ran: its cache entry is damaged or missing; ran: its cache entry is damaged or missing", chain("x", "y")...)
		if restored != "xy" || f.content("b") != "xy" {
			t.Fatalf("b was restored as %q and rebuilt as %q", restored, f.content("b"))
		}
	}
}

func TestAFailedRunLeavesNothingStale(t *testing.T) {
	f := newFolder(t)
	f.expect("ran: first run; ran: first run", chain("x", "y")...)
	fail := func() (stages.Outcome, error) { return stages.Outcome{}, errors.New("refused") }
	if _, err := f.runner().Run(t.Context(), step{name: "a", Text: "bad", during: fail}); err == nil || f.content("b") != "xy" {
		t.Fatalf("after a refusal (%v), b holds %q", err, f.content("b"))
	}
	_, err := f.runner().Run(t.Context(), step{name: "a", Text: "z"}, step{name: "b", needs: []schema.Stage{"a"}, during: fail})
	if err == nil || f.content("b") != "" {
		t.Fatalf("b still holds %q beside a new a (%v)", f.content("b"), err)
	}
}

func TestProvisionalResultsAreNotCached(t *testing.T) {
	f := newFolder(t)
	f.expect("ran: first run", step{name: "a", during: func() (stages.Outcome, error) { return stages.Outcome{Provisional: true}, nil }})
	f.expect("ran: the last run did not finish it", step{name: "a"})
}

// watched observes a value outside the artifacts.
type watched struct {
	step
	value *string
}

func (w watched) Observe(context.Context) ([]stages.Fact, error) {
	return []stages.Fact{{Name: "left file", Value: digest.Of(*w.value)}}, nil
}

func TestAFileEditedDuringTheRunIsNotCached(t *testing.T) {
	f, value := newFolder(t), "before"
	edit := func() (stages.Outcome, error) { value = "after"; return stages.Outcome{}, nil }
	f.expect("ran: first run", watched{step{name: "a", during: edit}, &value})
	value = "before"
	f.expect("ran: the last run did not finish it", watched{step{name: "a"}, &value})
}

func TestIndependentStagesRunAtOnce(t *testing.T) {
	meeting := make(chan struct{})
	newFolder(t).expect("ran: first run; ran: first run",
		step{name: "a", during: func() (stages.Outcome, error) { meeting <- struct{}{}; return stages.Outcome{}, nil }},
		step{name: "b", during: func() (stages.Outcome, error) { <-meeting; return stages.Outcome{}, nil }})
}

func TestPruneKeepsOnlyTheLastRun(t *testing.T) {
	f := newFolder(t)
	f.expect("ran: first run; ran: first run", chain("x", "y")...)
	f.expect("cached: nothing changed; ran: b.text changed", chain("x", "z")...)
	if freed, err := runner.CacheIn(f.dir).Prune(f.dir); err != nil || freed == 0 {
		t.Fatal(freed, err)
	}
	f.expect("cached: nothing changed; cached: nothing changed", chain("x", "z")...)
	f.expect("cached: nothing changed; ran: b.text changed", chain("x", "y")...)
}

func TestLockRefusesASecondRunAndShowsTheFirst(t *testing.T) {
	cache := runner.CacheIn(newFolder(t).dir)
	lock, err := cache.Lock(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	lock.Announce(schema.Solve, "3/4 cubes")
	if _, err := cache.Lock(t.Context()); err == nil || !strings.Contains(err.Error(), "another run") {
		t.Fatal(err)
	}
	if live := cache.Live(); live == nil || live.Progress != "3/4 cubes" || live.PID != os.Getpid() {
		t.Fatal(live)
	}
	if lock.Release(); cache.Live() != nil {
		t.Fatal("a finished run is still live")
	}
}
