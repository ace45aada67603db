package design_test

import (
	"fmt"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/designtest"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func TestEveryFormatRoundTrips(t *testing.T) {
	for seed := range 100 {
		want := designtest.Named(testkit.Circuit(testkit.Random(seed), 1+seed%9, 200, 5))
		for format := range designtest.Writers {
			got, _, err := design.Read(t.Context(), designtest.Save(t, t.TempDir(), format, designtest.Written(format, want)), "")
			if err != nil || !slices.Equal(designtest.Signature(got), designtest.Signature(want)) ||
				!slices.Equal(got.InputNames, want.InputNames) || !slices.Equal(got.OutputNames, want.OutputNames) {
				t.Fatalf("seed %d: %s reads back differently: %v", seed, format, err)
			}
		}
	}
}

func TestAIGERRoundTripsGateForGate(t *testing.T) {
	for seed := range 50 {
		source, roots := testkit.Circuit(testkit.Random(seed), 8, 100, 9)
		g := aig.New(8)
		roots = g.Copy(source, g.InputLits(), roots)
		want := designtest.Named(g, roots[:4])
		want.InputNames, want.Constraints = want.InputNames[:5], roots[4:6]
		for i, reset := range []netlist.Reset{netlist.ResetZero, netlist.ResetOne, netlist.ResetUnknown} {
			want.Latches = append(want.Latches, netlist.Latch{Name: fmt.Sprint("state ", i), Aliases: []netlist.Alias{{Name: "state"}, {Name: fmt.Sprint(i)}}, Next: roots[6+i], Reset: reset})
		}
		want.Nets.Numbering = miter.Numbering{From: g.FirstGate(), To: g.End(), First: g.FirstGate().Lit()}
		for _, format := range []string{"aig", "aag"} {
			if got, _, err := aiger.Read(t.Context(), []byte(designtest.Written(format, want)), netlist.Origin{}); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: %s reads back differently: %v", seed, format, err)
			}
		}
	}
}

func TestHowAFileIsSavedDoesNotMatter(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "mes schémas")
	c := designtest.Named(testkit.Circuit(testkit.Random(1), 6, 40, 3))
	texts := map[string]string{"cnf": "c inputs: 2 1\np cnf 3 4\n-3 1 0\n-3 2 0\n3 -1 -2 0\n3 0\n", "v": "module m(input a, b,\noutput y);\nassign y = a & ~b; // note\nendmodule\n"}
	for _, format := range []string{"aag", "blif", "bench"} {
		texts[format] = designtest.Written(format, c)
	}
	for format, text := range texts {
		t.Run(format, func(t *testing.T) {
			if format == "v" {
				testkit.Tool(t, "yosys")
			}
			load := func(text string) string {
				m, notices, err := design.Load(t.Context(), design.Request{Left: designtest.Save(t, folder, "a file", text)})
				if err != nil {
					t.Fatal(err)
				}
				return fmt.Sprint(m.Inputs, m.Outputs, m.Pairs, *m.Graph, notices)
			}
			want := load(text)
			for variant, saved := range map[string]string{
				"byte-order mark": "\ufeff" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "UTF-16": designtest.UTF16(text),
				"trailing blanks": strings.ReplaceAll(text, "\n", " \t\n"), "no final newline": text[:len(text)-1], "gzip": designtest.Gzipped(designtest.UTF16(text)),
			} {
				if got := load(saved); got != want {
					t.Errorf("%s: got %s, want %s", variant, got, want)
				}
			}
		})
	}
}

func TestABCAgreesOnEveryFormat(t *testing.T) {
	folder := t.TempDir()
	want := designtest.Named(testkit.Circuit(testkit.Random(2), 10, 300, 12))
	designtest.Save(t, folder, "ours.aig", designtest.Written("aig", want))
	designtest.RunABC(t, folder, "read ours.aig; write_aiger -s abc.aig; write_bench -l gates.bench; if -K 6; write_blif lut.blif; write_bench lut.bench")
	for _, name := range []string{"abc.aig", "gates.bench", "lut.blif", "lut.bench"} {
		if got := designtest.MustRead(t, filepath.Join(folder, name)); !slices.Equal(designtest.Signature(got), designtest.Signature(want)) || !slices.Equal(got.OutputNames, want.OutputNames) {
			t.Errorf("%s differs", name)
		}
	}
	mux := designtest.Save(t, folder, "mux.bench", "INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = MUX(s, a, b)\n")
	designtest.RunABC(t, folder, "read mux.bench; write_blif mux.blif")
	if got, said := designtest.Outcome(t, design.Request{Left: mux, Right: filepath.Join(folder, "mux.blif")}); got != "equivalent" {
		t.Errorf("MUX is %s from ABC's: %s", got, said)
	}
}

func TestABCReadsAnyNames(t *testing.T) {
	g := aig.New(3)
	outputs := []aig.Lit{g.Xor(g.Input(0), g.Input(1)), g.Input(2), g.Input(2), aig.True}
	for _, names := range [][2][]string{
		{nil, nil},
		{{"a"}, {"", "pi1", "_i1"}},
		{{"a", "a", "a"}, {"a", "a", "a", "a"}},
		{{"a", "b", "c"}, {"a", "c", "c", "b"}},
		{{"two words", "line\nbreak", "nul\x00"}, {"é", " ", "c", "\xff"}},
	} {
		folder, c := t.TempDir(), netlist.Circuit{Graph: g, Outputs: outputs, InputNames: names[0], OutputNames: names[1]}
		designtest.Save(t, folder, "ours.aig", designtest.Written("aig", c))
		if said := designtest.RunABC(t, folder, "read ours.aig; write_aiger abc.aig"); strings.TrimSpace(said) != "" {
			t.Fatalf("%q: ABC says %s", names, said)
		}
		if !slices.Equal(designtest.Signature(designtest.MustRead(t, filepath.Join(folder, "abc.aig"))), designtest.Signature(c)) {
			t.Errorf("%q: ABC reads another circuit", names)
		}
	}
}

func TestDepthIsNoLimit(t *testing.T) {
	const depth = 200_000
	// Each format lists the deepest gate first.
	var blif, aag, models strings.Builder
	fmt.Fprintf(&blif, ".inputs n0\n.outputs n%d\n", depth)
	fmt.Fprintf(&aag, "aag %d 1 0 1 %d\n2\n%d\n", depth+1, depth, 2*depth+2)
	for i := depth; i > 0; i-- {
		fmt.Fprintf(&blif, ".names n%d n%d\n0 1\n", i-1, i)
		fmt.Fprintf(&aag, "%d %d 1\n", 2*i+2, 2*i+1)
	}
	for i := depth / 10; i > 0; i-- {
		fmt.Fprintf(&models, ".model m%d\n.inputs a\n.outputs y\n.subckt m%d a=a y=y\n.end\n", i, i-1)
	}
	// A reader that recursed would overflow this stack, which ends the process.
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 19))
	const wire = "aag 1 1 0 1 0\n2\n2\n"
	designtest.Check(t, []designtest.Case{
		{"BLIF", wire, blif.String(), "equivalent", ""},
		{"AIGER", wire, aag.String(), "equivalent", ""},
		{"models", wire, models.String() + ".model m0\n.inputs a\n.outputs y\n.conn a y\n.end\n", "equivalent", ""},
	})
}
