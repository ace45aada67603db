package e2e

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// background is a run of lecast that the test can watch and kill.
type background struct {
	t       testing.TB
	process *os.Process
	log     string
	ended   chan struct{}
	code    int
	// family is a pipe that the run and all its descendants hold open.
	family *os.File
}

func launch(t testing.TB, dir string, args ...string) *background {
	t.Helper()
	log, err := os.CreateTemp(dir, "log")
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	family, held, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer held.Close()
	command := exec.Command(drive.Binary, args...)
	command.Dir, command.Stdout, command.Stderr, command.ExtraFiles = dir, log, log, []*os.File{held}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	b := &background{t: t, process: command.Process, log: log.Name(), ended: make(chan struct{}), family: family}
	go func() {
		_ = command.Wait() // the code tells
		b.code = command.ProcessState.ExitCode()
		close(b.ended)
	}()
	t.Cleanup(func() {
		b.signal(os.Interrupt)
		family.Close()
	})
	return b
}

// signal returns the exit code, which is -1 for a run that the signal killed.
func (b *background) signal(s os.Signal) int {
	_ = b.process.Signal(s) // it may have ended
	<-b.ended
	return b.code
}

func (b *background) output() string {
	text, _ := os.ReadFile(b.log)
	return string(text)
}

func (b *background) awaitLine(text string) {
	b.t.Helper()
	testkit.Await(b.t, text, func() bool {
		select {
		case <-b.ended:
			if !strings.Contains(b.output(), text) {
				b.t.Fatalf("it exited %d before saying %q:\n%s", b.code, text, b.output())
			}
		default:
		}
		return strings.Contains(b.output(), text)
	})
}

func (b *background) awaitExit(code int) {
	b.t.Helper()
	if <-b.ended; b.code != code {
		b.t.Fatalf("it exited %d, want %d:\n%s", b.code, code, b.output())
	}
}

// awaitFamily returns once every process that the run started has ended.
func (b *background) awaitFamily() {
	b.t.Helper()
	if err := b.family.SetReadDeadline(time.Now().Add(30 * time.Second)); err != nil {
		b.t.Fatal(err)
	}
	if _, err := b.family.Read(make([]byte, 1)); os.IsTimeout(err) {
		b.t.Fatal("a process has outlived lecast")
	}
}

// journaled counts the whole records in the cache under dir.
func journaled(dir string) (records int) {
	files, _ := filepath.Glob(filepath.Join(dir, "artifacts/.cache/cubes/*/*/*.journal"))
	for _, file := range files {
		text, _ := os.ReadFile(file)
		records += bytes.Count(text, []byte("\n"))
	}
	return records
}

// refutedOnce returns results.parquet, and requires that it refutes each cube once.
func refutedOnce(t testing.TB, artifacts string, cubes int) []schema.Result {
	t.Helper()
	_, results, err := schema.Results.Read(schema.Dir(artifacts))
	if err != nil || len(results) != cubes {
		t.Fatalf("%d results of %d cubes: %v", len(results), cubes, err)
	}
	for i, result := range results {
		if int(result.Cube) != i || result.Status != solver.Unsat {
			t.Fatalf("row %d is %+v", i, result)
		}
	}
	return results
}

func TestFiftyKillsAtRandomMoments(t *testing.T) {
	const kills, cubes = 50, 64
	for code, bug := range []string{"", "1110101101011010"} {
		t.Run("bug="+bug, func(t *testing.T) {
			dir, random := drive.Sorters(t, 4, 4, bug), testkit.Random(code)
			args := drive.ByCubes("gophersat")
			if bug != "" {
				args = append(args, drive.Set("partition.kind=xor2")...) // so that many cubes come before the bug's
			}
			whole := drive.Lecast(t, dir, code, append(args, "--out", "undisturbed")...).Wall
			finish := func() {
				result := drive.Lecast(t, dir, code, args...).Result(t)
				if bug != "" && result.Counterexample.Inputs != bug {
					t.Fatalf("found %s", result.Counterexample.Inputs)
				}
				if bug == "" {
					if refutedOnce(t, filepath.Join(dir, "artifacts"), cubes); journaled(dir) != cubes {
						t.Fatalf("%d cubes were finished %d times", cubes, journaled(dir))
					}
				}
				if err := os.RemoveAll(filepath.Join(dir, "artifacts")); err != nil {
					t.Fatal(err)
				}
			}
			midway := 0
			for killed := 0; killed < kills; {
				run := launch(t, dir, args...)
				select {
				case <-run.ended:
				case <-time.After(time.Duration(random.Int64N(int64(whole / 6)))):
				}
				if run.signal(os.Kill) != -1 {
					// It reached the end, so the other kills go to a fresh run.
					run.awaitExit(code)
					finish()
					continue
				}
				if killed++; journaled(dir) > 0 {
					midway++
				}
				run.awaitFamily()
			}
			if finish(); midway == 0 {
				t.Error("every kill came before the first cube")
			}
		})
	}
}

func TestALiveRunIsSeenAndNotDisturbedAndResumesAfterCtrlC(t *testing.T) {
	dir := drive.Sorters(t, 4, 3, "")
	script := testkit.Script(t, "gated", `echo >>"$0.calls"; [ $(wc -l <"$0.calls") -gt 5 ] && [ ! -e "$0.open" ] && exec sleep 600
echo s UNSATISFIABLE; exit 20`)
	args := append(drive.ByCubes(script), "--jobs", "1")
	run := launch(t, dir, args...)
	testkit.Await(t, "status to show five cubes", func() bool {
		return strings.Contains(drive.Execute(t, dir, drive.Binary, "status").Stdout, "5/16")
	})
	if second := drive.Lecast(t, dir, 2, args...); !strings.Contains(second.Stderr, "artifacts") {
		t.Errorf("a second run said %q", second.Stderr)
	}
	if code := run.signal(os.Interrupt); code != 3 {
		t.Fatalf("it exited %d:\n%s", code, run.output())
	}
	run.awaitFamily()

	touch(t, script+".open")
	if drive.Lecast(t, dir, 0, args...); journaled(dir) != 16 {
		t.Errorf("16 cubes were finished %d times", journaled(dir))
	}
}

func touch(t testing.TB, path string) {
	t.Helper()
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestSplittingProvesWhatTheTimeoutLeftOpen(t *testing.T) {
	// The solver hangs unless the last three clauses fix inputs.
	script := testkit.Script(t, "fussy", `[ $(tail -n 3 "$1" | grep -cE '^-?([0-9]|1[0-2]) 0$') = 3 ] || exec sleep 600
exec `+testkit.Tool(t, "cadical")+` "$1"`)
	args := drive.ByCubes(script, "partition.kind=inputs", "partition.cubes=2", "solve.cube_timeout=1s")
	splitting := append(slices.Clip(args), drive.Set("solve.split=2")...)

	dir := drive.Sorters(t, 4, 3, "")
	if cubes := drive.Lecast(t, dir, 3, args...).Result(t).Cubes; cubes.TimedOut != 2 {
		t.Fatalf("without splitting: %+v", cubes)
	}
	if result := drive.Lecast(t, dir, 0, splitting...).Result(t); result.Cubes.Solved != 2 || result.Estimate.Exact || result.Estimate.Cubes != 2 {
		t.Errorf("with splitting: %+v and %+v", result.Cubes, result.Estimate)
	}
	const bug = "011010011101"
	if found := drive.Lecast(t, drive.Sorters(t, 4, 3, bug), 1, splitting...).Result(t).Counterexample.Inputs; found != bug {
		t.Errorf("found %s", found)
	}
}
