package drive

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Oversized is a small input that asks for endless time or memory.
type Oversized struct {
	Name string
	// File is saved as "input", beside a pair of [Sorters].
	File string
	Args []string
	Code int
	Says string
}

// EndlessLoop is Verilog that Yosys never finishes reading.
const EndlessLoop = "module m(input a, output reg y); integer i; always @* for (i = 0; i < 8; i = i) y = a; endmodule\n"

// OversizedInputs lists one of each kind.
func OversizedInputs() []Oversized {
	aliases := "partition:\n  groups: [&a [" + strings.Repeat("1,", 50_000) + "1]" + strings.Repeat(", *a", 20_000) + "]\n"
	return []Oversized{
		{"variables", "p cnf 4194304 2\n1 0\n-1 0\n", []string{"check", "input"}, 0, "equivalent"},
		{"inputs", "aig 4194304 4194304 0 1 0\n2\n", []string{"check", "input"}, 1, "different"},
		{"aliases", aliases, []string{"run", "-c", "input"}, 2, "the aliases up to here repeat"},
		{"loop", EndlessLoop, []string{"check", "input", "input"}, 3, "--timeout"},
		{"cubes", "", ByCubes("gophersat", "partition.kind=inputs", "partition.cubes=16777216"), 3, "undecided"},
	}
}

// Run gives the input a --timeout and 4 GB of address space, and requires its outcome.
func (o Oversized) Run(t testing.TB, seconds int) Finished {
	t.Helper()
	dir := Sorters(t, 8, 4, "")
	if err := os.WriteFile(filepath.Join(dir, "input"), []byte(o.File), 0o666); err != nil {
		t.Fatal(err)
	}
	// The limit on CPU time turns a hang into a failure. macOS has none on address space.
	const capped = `ulimit -v 4000000; ulimit -t 90; exec "$@"`
	f := Execute(t, dir, "sh", slices.Concat([]string{"-c", capped, "sh", Binary}, o.Args, []string{"--timeout", strconv.Itoa(seconds) + "s"})...)
	if said := f.Stdout + f.Stderr; f.Code != o.Code || !strings.Contains(said, o.Says) || strings.Contains(said, "goroutine") {
		t.Errorf("got exit code %d, want %d and %q:\n%.2000s", f.Code, o.Code, o.Says, said)
	}
	return f
}
