package dimacs_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/designtest"
	"github.com/lecast/lecast/internal/design/dimacs"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func TestDIMACS(t *testing.T) {
	const gate = "-3 1 0\n-3 2 0\n3 -1 -2 0\n"
	designtest.Check(t, []designtest.Case{
		{"gate", "p cnf 3 4\n" + gate + "3 0\n", "", "different", "a circuit with 2 inputs"},
		{"false comment", "c inputs: 1 3\np cnf 3 4\n" + gate + "3 0\n", "", "different", "do not confirm"},
		{"plain", "c x = 1\np cnf 2 4\n1 2 0 -1 2\n0\nc note\n1 -2 0 -1 -2 0", "", "equivalent", "plain CNF"},
		{"no clauses", "p cnf 0 0", "", "different", ""},
		{"trailer", "p cnf 1 1\n1 0\n%\n0\n\n", "", "different", ""},
		{"more clauses", "p cnf 1 1\n1 0\n-1 0\n", "", "equivalent", "has 2 clauses, but its header says 1"},
		{"more variables", "p cnf 1 1\n2 0\n", "", "different", "header stops at 1"},
		{"empty clause", "p cnf 1 2\n1 0\n0\n", "", "equivalent", "empty clause on line 3"},
		{"stray zero", "p cnf 1 1\n1 0\n0\n", "", "error", "left:3: this 0 makes an empty clause"},
		{"cut short", "p cnf 2 2\n1 0\n-1", "", "error", "left:3: the last clause does not end with 0"},
		{"after the trailer", "p cnf 1 1\n1 0\n%\n-1 0\n", "", "error", "left:4"},
		{"no header", "1 2 0\n", "", "error", "left:1: expected the header"},
		{"two headers", "p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", "", "error", "left:3: a second header"},
		{"weighted", "p wcnf 1 1 9\n9 1 0\n", "", "error", "left:1: expected the header"},
		{"XOR clause", "p cnf 2 1\nx1 2 0\n", "", "error", "left:2: expected a literal"},
		{"overflow", "p cnf 1 2\n1 0\n-4294967297 0\n", "", "error", "left:3: expected a literal"},
		{"huge header", "p cnf 60000000 4000000000\n1 0\n", "", "error", "left:1: there are 60000000 variables"},
		{"two files", "p cnf 1 1\n1 0\n", "p cnf 1 1\n1 0\n", "error", "left: a DIMACS file is a whole miter"},
		{"beside a circuit", designtest.Reference, "p cnf 1 1\n1 0\n", "error", "right: a DIMACS file is a whole miter"},
	})
}

func TestPlainCNFKeepsEveryVariable(t *testing.T) {
	path := designtest.Save(t, t.TempDir(), "f", "p cnf 4 4\n-3 1 0\n-3 2 0\n3 -1 -2 0\n3 0\n")
	m, _, err := design.Load(t.Context(), design.Request{Left: path, PlainCNF: true})
	if err != nil || len(m.Inputs) != 4 || m.Inputs[3].Name != "4" || len(m.Constraints) != 4 || !m.Ready {
		t.Errorf("got %+v, %v", m, err)
	}
}

// scrambled rewrites a DIMACS file with its clauses shuffled and no comments.
func scrambled(t *testing.T, text []byte, renumber bool) []byte {
	f, _, err := dimacs.ReadFormula(text)
	if err != nil {
		t.Fatal(err)
	}
	random := testkit.Random(1)
	numbers := random.Perm(f.Variables)
	if !renumber {
		slices.Sort(numbers)
	}
	out := fmt.Appendf(nil, "p cnf %d %d\n", f.Variables, len(f.Starts)-1)
	for _, c := range random.Perm(len(f.Starts) - 1) {
		lits := f.Literals[f.Starts[c]:f.Starts[c+1]]
		for _, i := range random.Perm(len(lits)) {
			out = fmt.Appendf(out, "%d ", (1+numbers[lits[i].Node()-1])*(1-2*int(lits[i]&1)))
		}
		out = append(out, "0\n"...)
	}
	return out
}

func gatesBySide(m miter.Miter) map[miter.Side]int {
	gates, side := map[miter.Side]int{}, m.Sides()
	for n := m.Graph.FirstGate(); n < m.Graph.End(); n++ {
		gates[side(n)]++
	}
	return gates
}

func TestPublicMitersAreRecovered(t *testing.T) {
	for name, ports := range map[string]int{"lec_DvW_12": 24, "lec_CvK_12": 24, "lec_BvP_9_4": 36} {
		text, err := os.ReadFile(testkit.Corpus(t, "miters/"+name+".cnf"))
		if err != nil {
			t.Fatal(err)
		}
		bare := slices.Concat(slices.DeleteFunc(slices.Collect(bytes.Lines(text)), func(line []byte) bool { return line[0] == 'c' })...)
		for form, text := range map[string][]byte{"as it is": text, "bare": bare, "shuffled": scrambled(t, text, false), "renumbered": scrambled(t, text, true)} {
			m, _, err := dimacs.Read(text, netlist.Origin{})
			if err != nil {
				t.Fatal(err)
			}
			left, right := m.Miter.Outputs()
			if sides := gatesBySide(m.Miter); len(m.Inputs) != ports || len(m.Pairs) != ports || len(m.Constraints) > 0 || sides[miter.Both] > 0 {
				t.Errorf("%s %s: got %d inputs, %d pairs, %d constraints and the gates %v", name, form, len(m.Inputs), len(m.Pairs), len(m.Constraints), sides)
			}
			if !slices.Equal(designtest.Simulate(m.Graph, left), designtest.Simulate(m.Graph, right)) {
				t.Errorf("%s %s: the sides differ", name, form)
			}
		}
	}
}

func TestPublicCNFsWithoutComments(t *testing.T) {
	for name, want := range map[string][2]int{"yardstick": {24, 0}, "pvs_4_7": {1213, 7839}} {
		m, _, err := design.Load(t.Context(), design.Request{Left: testkit.Corpus(t, "miters/"+name+".cnf")})
		if got := [2]int{len(m.Inputs), len(m.Constraints)}; err != nil || got != want {
			t.Errorf("%s: got inputs and constraints %v, want %v: %v", name, got, want, err)
		}
	}
}

func TestOwnMiterReadsBack(t *testing.T) {
	for seed := range 100 {
		random := testkit.Random(seed)
		word := aig.WordOf(random.Uint64(), 7)
		original := testkit.Plant(testkit.Twins(random, len(word), 80, 1+seed%5), 0, word)
		var text bytes.Buffer
		if err := cnf.Encode(original, []cnf.Style{cnf.Plain, cnf.Compact}[seed%2]).Miter.Write(&text); err != nil {
			t.Fatal(err)
		}
		m, notices, err := dimacs.Read(text.Bytes(), netlist.Origin{})
		if err != nil || len(m.Inputs) != len(word) || len(m.Constraints) > 0 {
			t.Fatalf("seed %d: %v, %v", seed, notices, err)
		}
		if got := testkit.Counterexamples(m.Miter); len(got) != 1 || !slices.Equal(got[0], word) {
			t.Fatalf("seed %d: got the counterexamples %v, want %v", seed, got, word)
		}
	}
}

// ABC encodes whole cuts of the graph, so its gates are arbitrary functions.
func TestABCsEncodingIsRecovered(t *testing.T) {
	folder := t.TempDir()
	for i, name := range []string{"Bubble", "Pancake"} {
		if err := os.Symlink(testkit.Corpus(t, "sort/"+name+"Sort_4_4.aig"), filepath.Join(folder, fmt.Sprint(i, ".aig"))); err != nil {
			t.Fatal(err)
		}
	}
	designtest.RunABC(t, folder, "miter 0.aig 1.aig; write_cnf miter.cnf")
	m, notices, err := design.Load(t.Context(), design.Request{Left: filepath.Join(folder, "miter.cnf")})
	if err != nil || len(m.Inputs) != 16 || len(m.Constraints) > 0 {
		t.Errorf("%v, %v", notices, err)
	}
}

func FuzzDIMACS(f *testing.F) {
	f.Add([]byte("c inputs: 2 1\nc outputs first scheme: 3\nc outputs second scheme: -1\np cnf 4 8\n-3 1 0 -3 2 0\n3 -1\n-2 0\n4 3 1 0 4 -3 -1 0 -4 3 -1 0 -4 -3 1 0\n4 0\n%\n0\n"))
	f.Add([]byte("p cnf 6 8\n-1 -2 4 0\n-1 2 -4 0\n1 -3 4 0\n1 3 -4 0\n4 5 0\n-4 -5 0\n5 6 2 0\n-6 0\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		dimacs.Claims(text)
		formula, _, err := dimacs.ReadFormula(text)
		if _, isFault := errors.AsType[*scan.Fault](err); err != nil && !isFault {
			t.Fatalf("the refusal has no place in the file: %v", err)
		}
		if err != nil || formula.Variables > 1<<14 {
			return
		}
		recovered, notices, _ := dimacs.Read(text, netlist.Origin{})
		if formula.Variables > 9 {
			return
		}
		plain, _, _ := dimacs.Read(text, netlist.Origin{PlainCNF: true})
		if len(testkit.Counterexamples(recovered.Miter)) > 0 != (len(testkit.Counterexamples(plain.Miter)) > 0) {
			t.Fatalf("recovering gates changed the verdict: %s", strings.Join(notices, "; "))
		}
	})
}
