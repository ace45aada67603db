package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/system/slurm"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

// needSlurm wants a cluster that was named for the tests, with room for two tasks at once.
func needSlurm(t testing.TB) {
	t.Helper()
	if os.Getenv("SLURM_CONF") == "" {
		testkit.Missing(t, "SLURM_CONF is not set; start a Slurm with .ci/local-slurm")
	}
	if run := drive.Execute(t, ".", testkit.Tool(t, "sbatch"), "--test-only", "--wrap=true"); run.Code != 0 {
		testkit.Missing(t, "sbatch does not work: "+run.Stderr)
	}
}

func onSlurm(solverName string, settings ...string) []string {
	return append(drive.ByCubes(solverName, "solve.executor=slurm", "solve.slurm.tasks=2"), drive.Set(settings...)...)
}

// gated is CaDiCaL, except that each task waits after two cubes until the file "$0.open" exists.
func gated(t testing.TB) string {
	t.Helper()
	return testkit.Script(t, "gated", `calls=$0.calls.${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
echo >>"$calls"
while [ $(wc -l <"$calls") -gt 2 ] && [ ! -e "$0.open" ]; do sleep 0.1; done
exec `+testkit.Tool(t, "cadical")+` "$1"`)
}

func (b *background) firstJob() string {
	b.t.Helper()
	b.awaitLine("as Slurm job ")
	return regexp.MustCompile(`as Slurm job (\d+)`).FindStringSubmatch(b.output())[1]
}

// awaitCancelled requires that a job leaves the queue, with a task of it cancelled.
func awaitCancelled(t testing.TB, job string) {
	t.Helper()
	squeue := func(states string) string {
		return drive.Execute(t, ".", "squeue", "--noheader", "--states="+states, "--jobs="+job).Stdout
	}
	testkit.Await(t, "job "+job+" to be cancelled", func() bool { return squeue("pending,running,completing") == "" && squeue("cancelled") != "" })
}

func TestSlurmMatchesALocalRunThroughACancelAndAKill(t *testing.T) {
	const cubes = 64
	dir := drive.Sorters(t, 4, 4, "")
	needSlurm(t)
	script := gated(t)
	args := onSlurm(script, "solve.slurm.time=1h")
	run := launch(t, dir, args...)
	job := run.firstJob()
	testkit.Await(t, "each task to finish two cubes", func() bool { return journaled(dir) == 4 })

	drive.Execute(t, dir, "scancel", job+"_1")
	run.awaitLine("submitted 1 of 2 tasks")
	run.signal(os.Kill)
	if refusal := drive.Lecast(t, dir, 2, "clean", "--all").Stderr; !strings.Contains(refusal, "`scancel ") || !strings.Contains(refusal, job) {
		t.Errorf("clean said %q", refusal)
	}
	run = launch(t, dir, args...)
	run.awaitLine("reattached to Slurm job " + job)
	touch(t, script+".open")
	if run.awaitExit(0); strings.Contains(run.output(), "submitted") || journaled(dir) != cubes {
		t.Errorf("%d cubes were finished %d times:\n%s", cubes, journaled(dir), run.output())
	}

	drive.Lecast(t, dir, 0, append(drive.ByCubes("cadical"), "--out", "local")...)
	local := refutedOnce(t, filepath.Join(dir, "local"), cubes)
	for i, result := range refutedOnce(t, filepath.Join(dir, "artifacts"), cubes) {
		if *result.Conflicts != *local[i].Conflicts {
			t.Errorf("cube %d took %d conflicts, and %d locally", i, *result.Conflicts, *local[i].Conflicts)
		}
	}
	if drive.Lecast(t, dir, 0, "clean", "--all"); journaled(dir) != 0 {
		t.Error("clean kept the cubes of tasks that have ended")
	}
}

func TestSlurmTasksAreCancelledByACounterexampleAndByCtrlC(t *testing.T) {
	needSlurm(t)
	const bug = "000000000000" // in cube 0, the first of task 0
	run := launch(t, drive.Sorters(t, 4, 3, bug), onSlurm(gated(t))...)
	if run.awaitExit(1); !strings.Contains(run.output(), bug) {
		t.Error(run.output())
	}
	awaitCancelled(t, run.firstJob())

	run = launch(t, drive.Sorters(t, 4, 3, ""), onSlurm(gated(t))...)
	job := run.firstJob()
	run.signal(os.Interrupt)
	awaitCancelled(t, job)
}

func TestSlurmKeepsTextAsTextAndArraysWithinTheLimit(t *testing.T) {
	needSlurm(t)
	const odd = `a b'"$(touch run)%j\;` + "`touch run`"
	dir := drive.Sorters(t, 4, 3, "")
	script := testkit.Script(t, odd, `printf %s "$1" >"$0.arg"; echo s UNSATISFIABLE; exit 20`)
	if err := os.WriteFile(filepath.Join(dir, "pipeline.yaml"), []byte("not: for the tasks"), 0o666); err != nil {
		t.Fatal(err)
	}
	args := onSlurm(script, "solve.slurm.tasks=100", fmt.Sprintf("solve.args=[%q]", odd), fmt.Sprintf("solve.slurm.flags=[%q]", "--comment="+odd))
	run := drive.Lecast(t, dir, 0, append(args, "--out", odd)...)
	arg, _ := os.ReadFile(script + ".arg")
	limit, err := slurm.Clusters("").MaxArraySize(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	submitted := fmt.Sprintf("submitted %d of %[1]d tasks", min(limit, 16))
	if _, err := os.Stat(filepath.Join(dir, "run")); err == nil || string(arg) != odd || !strings.Contains(run.Stderr, submitted) {
		t.Errorf("the solver got %q\n%s", arg, run.Stderr)
	}
}

func TestSlurmFailuresEndTheRun(t *testing.T) {
	needSlurm(t)
	dir := drive.Sorters(t, 3, 2, "")
	// The solver's grandparent is the task.
	saboteur := testkit.Script(t, "saboteur", "kill -9 $(ps -o ppid= -p $PPID)")
	for says, c := range map[string]struct {
		args []string
		code int
	}{
		"nvalid partition":                 {onSlurm("sim", "solve.slurm.partition=absent"), 2},
		"out of luck":                      {onSlurm(testkit.Script(t, "crasher", "echo out of luck; exit 1")), 3},
		"fails the replay":                 {onSlurm(testkit.Script(t, "liar", "echo s SATISFIABLE; echo v 0; exit 10")), 2},
		"given up after 2 fruitless tries": {onSlurm(saboteur, "solve.slurm.resubmits=1", "solve.slurm.late_files=0s"), 3},
	} {
		if run := drive.Lecast(t, dir, c.code, c.args...); !strings.Contains(run.Stderr, says) {
			t.Errorf("want %q in\n%s", says, run.Stderr)
		}
	}
}

// This Slurm is made of scripts. It forgets a job at once, and then stops answering for a while.
func TestSlurmWaitsForLateFilesAndASilentController(t *testing.T) {
	sbatch := testkit.Script(t, "sbatch", `printf '%s\n' "$@" >>"$0.args"; echo "77;cluster"`)
	squeue := testkit.Script(t, "squeue", `echo >>"$0.calls"; [ $(wc -l <"$0.calls") != 3 ] || { echo no answer >&2; exit 1; }`)
	for _, script := range []string{sbatch, squeue, testkit.Script(t, "scancel", ""), testkit.Script(t, "scontrol", "echo MaxArraySize = 100; echo SchedulerParameters = max_array_tasks=2")} {
		t.Setenv("PATH", filepath.Dir(script)+":"+os.Getenv("PATH"))
	}
	dir := drive.Sorters(t, 3, 2, "")
	run := launch(t, dir, onSlurm("sim", "solve.slurm.account=lab", "solve.slurm.tasks=3", "solve.slurm.memory=512M", "solve.slurm.time=90s", "solve.slurm.cpus=2")...)
	run.awaitLine("no answer; trying again")
	time.Sleep(time.Second)

	text, _ := os.ReadFile(sbatch + ".args")
	args := strings.Split(strings.TrimSpace(string(text)), "\n")
	for _, flag := range []string{"--account=lab", "--time=2", "--mem=512M", "--cpus-per-task=2", "--array=0-1"} {
		if strings.Count(string(text), flag+"\n") != 1 {
			t.Fatalf("want %s once in %q", flag, args)
		}
	}
	script := args[slices.IndexFunc(args, filepath.IsAbs):]
	for _, index := range []string{"0", "1"} {
		drive.Execute(t, dir, "env", slices.Concat([]string{"SLURM_ARRAY_JOB_ID=77", "SLURM_ARRAY_TASK_ID=" + index, "sh"}, script)...)
	}
	run.awaitExit(0)
}

// asWest makes the tests' cluster answer only to the name west, since naming a real one needs a database.
func asWest(t *testing.T) {
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		script := testkit.Script(t, name, `[ "${0##*/}" != sbatch ] || cluster=$SBATCH_CLUSTERS
unset SBATCH_CLUSTERS
for arg; do
  shift
  case $arg in --clusters=*) cluster=${arg#*=} ;; -M*) cluster=${arg#-M} ;; *) set -- "$@" "$arg" ;; esac
done
[ "$cluster" = west ] || [ "${0##*/}" = scontrol ] || exit 0
exec `+testkit.Tool(t, name)+` "$@"`)
		t.Setenv("PATH", filepath.Dir(script)+":"+os.Getenv("PATH"))
	}
}

func TestSlurmJobsAreFollowedWhereverAndHoweverSubmitted(t *testing.T) {
	needSlurm(t)
	for _, c := range []struct{ flag, variable, value string }{
		{flag: "--clusters=west"},
		{flag: "-Mwest"},
		{variable: "SBATCH_CLUSTERS", value: "west"},
		{flag: "--quiet"},
		{variable: "SBATCH_WAIT", value: "1"},
	} {
		t.Run(c.flag+c.variable, func(t *testing.T) {
			var job string
			// The subtest gives the environment back, for the last look at the queue.
			t.Run("submit", func(t *testing.T) {
				if strings.Contains(c.flag+c.value, "west") {
					asWest(t)
				}
				if c.variable != "" {
					t.Setenv(c.variable, c.value)
				}
				dir := drive.Sorters(t, 4, 3, "")
				run := launch(t, dir, onSlurm(gated(t), "solve.slurm.late_files=0s", "solve.slurm.flags=["+c.flag+"]")...)
				job = run.firstJob()
				testkit.Await(t, "each task to finish two cubes", func() bool { return journaled(dir) >= 4 })
				if run.signal(os.Interrupt); strings.Count(run.output(), "submitted") != 1 {
					t.Error(run.output())
				}
			})
			if !t.Failed() {
				awaitCancelled(t, job)
			}
		})
	}
}
