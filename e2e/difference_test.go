package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// runTestbench runs the testbench of the last check in Icarus, with some more arguments, and returns what it prints.
func runTestbench(t *testing.T, dir string, args ...string) string {
	t.Helper()
	if built := drive.Execute(t, dir, testkit.Tool(t, "iverilog"), append([]string{"-g2001", "-o", "sim", schema.Testbench.In("artifacts")}, args...)...); built.Code != 0 {
		t.Fatal(built.Stderr)
	}
	return drive.Execute(t, dir, testkit.Tool(t, "vvp"), "sim").Stdout
}

// waves returns the VCD of the last check as GTKWave's tools have understood it.
func waves(t *testing.T, dir string) string {
	t.Helper()
	there := drive.Execute(t, dir, testkit.Tool(t, "vcd2fst"), schema.Waveform.In("artifacts"), "waves.fst")
	back := drive.Execute(t, dir, testkit.Tool(t, "fst2vcd"), "waves.fst")
	if there.Code != 0 || back.Code != 0 {
		t.Fatal(there.Stderr, back.Stderr)
	}
	return back.Stdout
}

func requireAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("there is no %q in\n%s", part, text)
		}
	}
}

func writeFiles(t *testing.T, namesAndTexts ...string) (dir string) {
	dir = t.TempDir()
	for file := range slices.Chunk(namesAndTexts, 2) {
		must(t, os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o666))
	}
	return dir
}

func TestBothOfTwoBugsAreReportedAndReplay(t *testing.T) {
	t.Parallel()
	testkit.Tool(t, "yosys")
	dir, gold, bugs := t.TempDir(), testkit.Corpus(t, "../designs/two-bugs/gold.v"), testkit.Corpus(t, "../designs/two-bugs/bugs.v")
	requireAll(t, drive.Lecast(t, dir, 1, "check", gold, bugs).Stdout, "still open; --all")
	result := drive.Lecast(t, dir, 1, "check", gold, bugs, "--all", "--json").Result(t)
	var causes, lines []string
	for _, c := range result.Counterexample.Causes {
		var inputs []string
		for _, signal := range c.Inputs {
			inputs = append(inputs, signal.Name)
		}
		causes = append(causes, fmt.Sprint(c.Names, inputs))
		lines = append(lines, fmt.Sprintf("%s: left = %s, right = %s", c.Values[0].Name, c.Values[0].Left, c.Values[0].Right))
	}
	if slices.Sort(causes); !slices.Equal(causes, []string{"lt[a b]", "y[15:1][a b op]"}) || result.Outputs != (schema.OutputCounts{Proved: 3, Different: 16}) {
		t.Errorf("got the causes %q, and %+v", causes, result.Outputs)
	}
	for _, args := range [][]string{nil, {"-DLEFT=alu", gold}, {"-DRIGHT=alu", bugs}} {
		requireAll(t, runTestbench(t, dir, args...), append(lines, "DIFFERENT")...)
	}
	requireAll(t, runTestbench(t, dir, "-DRIGHT=alu", gold), "no difference shows")
	requireAll(t, waves(t, dir), "y [15:0]", "unused_cfg [7:0]", "#10")

	drive.Lecast(t, dir, 0, "check", gold, gold)
	if _, err := os.Stat(filepath.Join(dir, schema.Testbench.In("artifacts"))); err == nil {
		t.Error("the testbench outlives its verdict")
	}
}

func TestATraceReplaysOnTheUsersOwnModules(t *testing.T) {
	t.Parallel()
	testkit.Tool(t, "yosys")
	const design = `module %s(input clk, other, rst, test, input [0:1] step, output [3:0] total, output full, output floats);
  reg [3:0] %s; reg seen;
  always @(%s) %[2]s <= rst ? 0 : %[2]s + step + test;
  always @(%[4]s) seen <= !rst && %[2]s %[5]s 9;
  assign total = %[2]s, full = seen, floats = seen ? 1'bz : 1'b0;
endmodule`
	for name, c := range map[string]struct {
		first, second, register string
		flags                   []string
	}{
		"one clock":        {"posedge clk", "posedge clk", "count", nil},
		"a falling edge":   {"negedge clk", "negedge clk", "count", []string{"--tie", "test=1"}},
		"both edges":       {"posedge clk", "negedge clk", "count", []string{"--reset", "rst=1"}},
		"two clocks":       {"posedge clk", "posedge other", "count", []string{"--reset", "rst=1"}},
		"renamed, and all": {"posedge clk", "posedge clk", "tally", []string{"--reset", "rst=1", "--all"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := writeFiles(t, "gold.v", fmt.Sprintf(design, "gold", "count", c.first, c.second, ">"), "bug.v", fmt.Sprintf(design, "bug", c.register, c.first, c.second, ">="))
			result := drive.Lecast(t, dir, 1, append([]string{"check", "gold.v", "bug.v", "--json"}, c.flags...)...).Result(t)
			trace := result.Counterexample.Trace
			want := []string{fmt.Sprint("step ", len(trace.Steps)-1), "full: left = 0, right = 1", "floats: left = 0, right = z", "DIFFERENT"}
			requireAll(t, runTestbench(t, dir), want...)
			requireAll(t, runTestbench(t, dir, "-DLEFT=gold", "-DRIGHT=bug", "-DLEFT_START", "-DRIGHT_START", "gold.v", "bug.v"), want...)
			requireAll(t, waves(t, dir), "count [3:0]", fmt.Sprint("#", 10*(len(trace.Steps)-1)), "\nz")
			if slices.Contains(c.flags, "--all") && (result.Outputs.Open > 0 || result.Outputs.Proved < 4) {
				t.Errorf("got %+v", result.Outputs)
			}
		})
	}
}

func TestNamesStayTextInTheTestbenchAndTheVCD(t *testing.T) {
	t.Parallel()
	const input, output = "a\"); $finish; // `include \"x\" $end", `100% \n é */ $end`
	circuit := func(literal int) string {
		return fmt.Sprintf("aag 1 1 0 1 0\n2\n%d\ni0 %s\no0 %s\n", literal, input, output)
	}
	dir := writeFiles(t, "left.aag", circuit(2), "right.aag", circuit(3))
	drive.Lecast(t, dir, 1, "check", "left.aag", "right.aag")
	requireAll(t, runTestbench(t, dir), output+": left = ", "DIFFERENT")
	if got := waves(t, dir); strings.Count(got, "$var") != 4 {
		t.Errorf("GTKWave has read\n%s", got)
	}
}

// The sweep is off, so the cubes must find each bug, and then prove the rest.
func TestAllGoesOnAfterACubeHasFoundABug(t *testing.T) {
	t.Parallel()
	dir := drive.Sorters(t, 4, 3, "101010101011")
	right, _, err := design.Read(t.Context(), filepath.Join(dir, "right.aig"), "")
	must(t, err)
	right.Outputs[7] = right.Graph.Xor(right.Outputs[7], testkit.Minterm(right.Graph, aig.WordOf(0x5a3, 12)))
	drive.WriteCircuit(t, filepath.Join(dir, "right.aig"), right)
	for _, settings := range [][]string{nil, {"partition.kind=auto"}} {
		result := drive.Lecast(t, dir, 1, append(drive.ByCubes("gophersat", settings...), "--all")...).Result(t)
		if causes := result.Counterexample.Causes; result.Outputs != (schema.OutputCounts{Proved: 10, Different: 2}) || len(causes) != 2 || causes[0].Outputs[0]+causes[1].Outputs[0] != 7 {
			t.Errorf("%q: got %+v and %+v", settings, result.Outputs, causes)
		}
	}
}
