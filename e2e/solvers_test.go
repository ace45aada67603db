package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

func TestNoSolverOutlivesAKilledRun(t *testing.T) {
	// With job control on, bash puts each child in a process group of its own.
	wrapper := testkit.Script(t, "wrapper", `trap '' HUP INT TERM
sleep 600 &
bash -c 'set -m; sleep 600 & touch "$0.started"; wait' "$0"`)
	for _, name := range []string{wrapper, "gophersat"} {
		dir, scratch := drive.Sorters(t, 9, 4, ""), t.TempDir()
		t.Setenv("TMPDIR", scratch)
		run := launch(t, dir, drive.ByCubes(name, "partition.kind=none")...)
		testkit.Await(t, "the solver to start", func() bool {
			if name == wrapper {
				_, err := os.Stat(wrapper + ".started")
				return err == nil
			}
			processes := strings.Join(strings.Fields(drive.Execute(t, dir, "ps", "-A", "-o", "ppid=", "-o", "args=").Stdout), " ")
			return strings.Contains(processes, fmt.Sprintf(" %d solver-worker", run.process.Pid))
		})
		time.Sleep(300 * time.Millisecond)
		if code := run.signal(os.Kill); code != -1 {
			t.Fatalf("it exited %d:\n%s", code, run.output())
		}
		run.awaitFamily()
		if left, _ := filepath.Glob(filepath.Join(scratch, "lecast-*")); len(left) > 0 {
			t.Errorf("it left %v", left)
		}
	}
}

func TestBadSolversNeverProve(t *testing.T) {
	dir := drive.Sorters(t, 4, 3, "")
	for name, c := range map[string]struct {
		body string
		code int
		says string
	}{
		"liar":      {"echo s SATISFIABLE; echo v 1 -2 0; exit 10", 2, "solver liar answered SAT, but its model fails the replay"},
		"modelless": {"echo s SATISFIABLE; exit 10", 2, "solver modelless answered SAT, but gave no model"},
		"mixed":     {"echo s SATISFIABLE; exit 20", 3, "solver mixed printed SAT, and ended with exit status 20"},
		"lazy":      {"echo s UNSATISFIABLE", 3, "solver lazy, on the last of 3 tries, printed UNSAT, and ended with exit status 0"},
		"crasher":   {"echo assertion failed >&2; kill -ABRT $$", 3, "assertion failed"},
	} {
		run := drive.Lecast(t, dir, c.code, drive.ByCubes(testkit.Script(t, name, "ulimit -c 0; "+c.body))...)
		if !strings.Contains(run.Stderr, c.says) || c.code == 3 && !strings.Contains(run.Result(t).Warnings[0], c.says) {
			t.Errorf("%s:\n%s%s", name, run.Stdout, run.Stderr)
		}
	}
	for name, says := range map[string]string{"./absent": "no such file", "cadicl": "cadical, maple"} {
		if run := drive.Lecast(t, dir, 2, drive.ByCubes(name)...); !strings.Contains(run.Stderr, says) {
			t.Errorf("%s: %s", name, run.Stderr)
		}
	}
}

func TestSolverArgumentsArePartOfItsIdentity(t *testing.T) {
	dir := drive.Sorters(t, 3, 2, "")
	script := testkit.Script(t, "echoer", `printf '%s\n' "$1" >>"$0.args"; echo s UNSATISFIABLE; exit 20`)
	for _, arg := range []string{"--seed=1", "$(a b)", "--seed=1"} {
		drive.Lecast(t, dir, 0, drive.ByCubes(script, fmt.Sprintf("solve.args=[%q]", arg))...)
	}
	if got, _ := os.ReadFile(script + ".args"); string(got) != strings.Repeat("--seed=1\n", 4)+strings.Repeat("$(a b)\n", 4) {
		t.Errorf("the solver got\n%s", got)
	}
}
