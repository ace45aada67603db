package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

func certifying(solverName string, settings ...string) []string {
	return append(drive.ByCubes(solverName, settings...), "--certify")
}

// verified requires a certificate for the files of [drive.Sorters].
func verified(t *testing.T, dir string) {
	t.Helper()
	if result := drive.Lecast(t, dir, 0, "verify", "left.aig", "right.aig", "--json").Result(t); !result.Certified || len(result.Trusted) == 0 {
		t.Errorf("verify says %+v", result)
	}
}

func says(t *testing.T, run drive.Finished, text string) {
	t.Helper()
	if !strings.Contains(run.Stdout+run.Stderr, text) {
		t.Errorf("want %q in\n%s%s", text, run.Stdout, run.Stderr)
	}
}

func storedProofs(t *testing.T, dir string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "artifacts/.cache/cubes/*/*/*.proof"))
	must(t, err)
	return paths
}

func TestVerifyRejectsAProofWithACubeLeftOut(t *testing.T) {
	t.Parallel()
	dir := drive.Sorters(t, 4, 3, "")
	drive.Lecast(t, dir, 0, certifying("cdcl", "partition.kind=inputs", "partition.cubes=2", "partition.inputs=0")...)
	verified(t, dir)
	path := schema.ProofLRAT.In(schema.Dir(filepath.Join(dir, "artifacts")))
	text, err := os.ReadFile(path)
	must(t, err)
	// The last step resolves the two cubes' clauses, and the second cube's steps lie between those.
	lines := strings.SplitAfter(strings.TrimSuffix(string(text), "\n"), "\n")
	var last, first, second int
	_, err = fmt.Sscanf(lines[len(lines)-1], "%d 0 %d %d 0", &last, &first, &second)
	must(t, err)
	end := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, fmt.Sprint(first+1, " ")) })
	for ending, flaw := range map[string]string{"": "ends before the empty clause", lines[len(lines)-1] + "\n": "there is no clause", fmt.Sprintln(last, 0, first, 0): "no conflict"} {
		must(t, os.WriteFile(path, []byte(strings.Join(lines[:end], "")+ending), 0o666))
		says(t, drive.Lecast(t, dir, 2, "verify", "left.aig", "right.aig"), flaw)
	}
}

func TestASolverThatLiesAboutUNSATIsCaught(t *testing.T) {
	t.Parallel()
	dir, cadical := drive.Sorters(t, 4, 3, "011010011101"), testkit.Tool(t, "cadical")
	for body, flaw := range map[string]string{
		":":                               "it wrote none",
		`: >"$2"`:                         "ends before the empty clause",
		`echo 0 >"$2"`:                    "step 1 does not follow",
		`printf '1 0\n-1 0\n0\n' >"$2"`:   "step 1 does not follow",
		`echo 99999 0 >"$2"`:              "has variable 99999",
		`echo proved >"$2"`:               "is not DRAT",
		cadical + ` "$1" "$2" >/dev/null`: "ends before the empty clause",
	} {
		liar := testkit.Script(t, "liar", body+"\necho s UNSATISFIABLE; exit 20")
		run := drive.Lecast(t, dir, 2, certifying(liar, "partition.kind=none")...)
		says(t, run, "solver liar answered UNSAT, but its proof does not hold")
		says(t, run, flaw)
	}
	drive.Lecast(t, dir, 1, certifying(cadical)...)
}

func TestACertifiedRunResumesAndHeals(t *testing.T) {
	t.Parallel()
	const cubes = 16
	dir := drive.Sorters(t, 4, 3, "")
	script := testkit.Script(t, "gated", `echo >>"$0.calls"
while [ $(wc -l <"$0.calls") -gt 5 ] && [ ! -e "$0.open" ]; do sleep 0.05; done
exec `+testkit.Tool(t, "cadical")+` --no-binary "$@"`)
	run := launch(t, dir, certifying(script)...)
	testkit.Await(t, "some cubes", func() bool { return journaled(dir) >= 4 })
	run.signal(os.Kill)
	run.awaitFamily()
	touch(t, script+".open")

	proofs := storedProofs(t, dir)
	must(t, os.Truncate(proofs[0], 100))
	says(t, drive.Lecast(t, dir, 2, certifying(script)...), "solves that cube again")
	must(t, os.Remove(proofs[1]))
	drive.Lecast(t, dir, 0, certifying(script)...)
	if verified(t, dir); journaled(dir) > cubes+2 {
		t.Errorf("%d cubes were finished %d times", cubes, journaled(dir))
	}
}

func TestSplitCubesAreCertified(t *testing.T) {
	t.Parallel()
	// The solver hangs unless the last three clauses fix inputs.
	script := testkit.Script(t, "fussy", `[ $(tail -n 3 "$1" | grep -cE '^-?([0-9]|1[0-2]) 0$') = 3 ] || exec sleep 600
exec `+testkit.Tool(t, "cadical")+` "$@"`)
	for _, kind := range []string{"inputs", "intervals"} {
		dir := drive.Sorters(t, 3, 3, "")
		settings := []string{"partition.kind=" + kind, "partition.cubes=" + map[string]string{"inputs": "2", "intervals": "3"}[kind], "solve.cube_timeout=1s", "solve.split=2"}
		says(t, drive.Lecast(t, dir, 0, certifying(script, settings...)...), "of them in parts")
		verified(t, dir)
	}
}

func TestSlurmCubesAreCertified(t *testing.T) {
	needSlurm(t)
	dir := drive.Sorters(t, 4, 3, "")
	says(t, drive.Lecast(t, dir, 0, append(onSlurm("cdcl"), "--certify")...), "as Slurm job")
	verified(t, dir)
}

// A limit on the size of files stands in for a full disk, which takes root to make.
func TestAProofThatFindsNoRoomIsAClearError(t *testing.T) {
	t.Parallel()
	dir := drive.Sorters(t, 4, 4, "")
	for _, c := range []struct{ scope, kind, blocks, says string }{
		{"miter", "none", "300", "the sweep's proof"},
		{"none", "none", "400", "could not write its proof"},
		{"none", "bent4", "12000", "no certificate, and so no verdict"},
	} {
		args := certifying("cdcl", "reduce.scope="+c.scope, "partition.kind="+c.kind)
		run := drive.Execute(t, dir, "sh", append([]string{"-c", `trap '' XFSZ; ulimit -f ` + c.blocks + `; exec "$0" "$@"`, drive.Binary}, args...)...)
		if says(t, run, c.says); run.Code != 2 || !strings.Contains(run.Stderr, "file too large") {
			t.Errorf("exit code %d\n%s", run.Code, run.Stderr)
		}
		says(t, drive.Lecast(t, dir, 2, "verify", "left.aig", "right.aig"), "there is no artifacts/proof/")
		drive.Lecast(t, dir, 0, args...)
		verified(t, dir)
		must(t, os.RemoveAll(filepath.Join(dir, "artifacts")))
	}
}

func TestAHardInductiveStepIsCertifiedByCubes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	drive.WriteCircuit(t, filepath.Join(dir, "left.aig"), registered(t, gen.Bubble, 5, false, false))
	drive.WriteCircuit(t, filepath.Join(dir, "right.aig"), registered(t, gen.Pancake, 5, true, false))
	drive.WriteCircuit(t, filepath.Join(dir, "bug.aig"), registered(t, gen.Pancake, 5, true, true))
	flags := append([]string{"--certify", "--json", "--solver", "cdcl"}, drive.Set("reduce.effort=0.001", "partition.kind=inputs", "partition.cubes=4")...)
	if result := drive.Lecast(t, dir, 0, append([]string{"check", "left.aig", "right.aig"}, flags...)...).Result(t); result.Cubes.Total == 0 {
		t.Error("the proof took no cubes")
	}
	verified(t, dir)
	drive.Lecast(t, dir, 2, "verify", "left.aig", "bug.aig")
	if run := drive.Execute(t, dir, drive.Binary, append([]string{"check", "left.aig", "bug.aig"}, flags...)...); run.Code != 1 && run.Code != 3 {
		t.Errorf("a bug on one word gives the exit code %d\n%s", run.Code, run.Stderr)
	}
}

func TestTheCheckerImportsNoProver(t *testing.T) {
	listing := drive.Execute(t, "..", "go", "list", "-deps", "./internal/logic/claim")
	for name := range strings.FieldsSeq(listing.Stdout) {
		if own, is := strings.CutPrefix(name, module); is && (layer(own) < layer("internal/logic") || own == "internal/logic/proof") {
			t.Errorf("the claim and its checker import %s", own)
		}
	}
	says(t, listing, module+"internal/logic/lrat")
}
