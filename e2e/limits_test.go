package e2e

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

func TestOversizedInputsEndWithAPlainAnswer(t *testing.T) {
	for _, input := range drive.OversizedInputs() {
		t.Run(input.Name, func(t *testing.T) {
			t.Parallel()
			if input.File == drive.EndlessLoop {
				testkit.Tool(t, "yosys")
			}
			seconds := 80
			if input.Code == 3 {
				seconds = 2 // it can only run out
			}
			input.Run(t, seconds)
		})
	}
}

func TestSIGTERMEndsEveryStage(t *testing.T) {
	// This Yosys has a child, ignores the signal and never ends.
	yosys := testkit.Script(t, "yosys", `trap '' TERM; sleep 600 & wait`)
	t.Setenv("PATH", filepath.Dir(yosys)+":"+os.Getenv("PATH"))
	dir := drive.Sorters(t, 8, 4, "")
	must(t, os.WriteFile(filepath.Join(dir, "loop.v"), []byte(drive.EndlessLoop), 0o666))
	for line, args := range map[string][]string{
		"elapsed":        {"check", "loop.v", "loop.v"},
		"partition  ran": drive.ByCubes("gophersat", "partition.kind=inputs", "partition.cubes=16777216"),
	} {
		run := launch(t, dir, args...)
		run.awaitLine(line)
		must(t, run.process.Signal(syscall.SIGTERM))
		run.awaitFamily()
		run.awaitExit(3)
	}
}
