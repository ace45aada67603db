package netlist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

func TestMatching(t *testing.T) {
	for _, test := range []struct {
		matching          Matching
		left, right, want string
	}{
		{Auto, "a,b,c", "c,a,b", `[1 2 0] [inputs are matched by name, and the files have "a", "c", "b" at different positions]`},
		{"", "a,b", "a,b", "[0 1] []"},
		{Auto, ",", ",", "[0 1] [inputs are matched by order, since neither file names them]"},
		{Auto, "a,b", ",", "the right file does not name them"},
		{Auto, "a,b", "p,q", "no name in common"},
		{Auto, "a,b,c", "a,,q", "[0 1 2] [inputs are matched by order"},
		{Auto, "a,a,b", "a,a,b", "[0 1 2] [inputs are matched by order"},
		{Auto, "a,b", "b,c", "only in L: \"a\"\n  only in R: \"c\"\nRename them, or pass --ports order"},
		{Auto, "a,b,", "b,a,", "input 2 of L has no name"},
		{Auto, "a,b", ",a", "--ports"},
		{Auto, "a,a,b", "a,b,a", `L has two inputs named "a"`},
		{Auto, "a,a", "a,b", "--ports"},
		{Auto, "a,b", "a,b,c", "L has 2 inputs and R has 3"},
		{ByName, "a,b", "b,a", "[1 0] []"},
		{ByName, "a,b", "p,q", "--ports order"},
		{ByName, ",", ",", "has no name"},
		{ByOrder, "a,b", "p,q", "[0 1] []"},
		{ByOrder, "a,b", "b,a", `[0 1] [inputs are matched by order, as asked, although the files have "a", "b" at different positions]`},
		{ByOrder, "a", "a,b", "L has 1 input and R has 2"},
	} {
		positions, notices, err := test.matching.match(inputPorts, portList{"L", strings.Split(test.left, ",")}, portList{"R", strings.Split(test.right, ",")})
		if got := fmt.Sprint(positions, notices, err); !strings.Contains(got, test.want) {
			t.Errorf("%s, %s against %s: got %q, want %q", test.matching, test.left, test.right, got, test.want)
		}
	}
}

func TestNamesDecide(t *testing.T) {
	checkVerdicts(t, []verdictCase{
		{"moved", reference, "aag 3 2 0 1 1\n2\n4\n7\n6 5 2\ni0 v\ni1 u\no0 z\n", "equivalent", ""},
		{"swapped", reference, unnamedReference + "i0 v\ni1 u\no0 z\n", "different", ""},
		{"outputs apart", reference, unnamedReference + "i0 u\ni1 v\no0 w\n", "equivalent", "outputs are matched by order"},
	})
}

func TestGlueKeepsGatesAndPorts(t *testing.T) {
	folder := t.TempDir()
	m, _, err := Load(t.Context(), Request{
		Left:  save(t, folder, "l", "aag 5 2 1 2 2\n2\n4\n6 8\n10\n6\n8 2 4\n10 2 4\ni0 a\ni1 b\nl0 q\no0 x\no1 y\n"),
		Right: save(t, folder, "r", "aag 4 2 1 2 1\n2\n4\n6 8\n6\n8\n8 2 4\ni0 b\ni1 a\nl0 s\no0 y\no1 x\n"),
	})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(m.Inputs, m.Outputs)
	if want := "[{a a 1 false} {b b 0 false} {q s 2 true}] [{x x 1 false} {y y 0 false} {q s 2 true}]"; got != want {
		t.Errorf("got the ports %s, want %s", got, want)
	}
	want := []miter.Pair{{Left: 10, Right: 12}, {Left: 6, Right: 6}, {Left: 8, Right: 12}}
	if !slices.Equal(m.Pairs, want) || m.Graph.Gates() != 3 || m.Graph.Gate(6) != (aig.Gate{A: 2, B: 4}) {
		t.Errorf("got the pairs %v on %d gates", m.Pairs, m.Graph.Gates())
	}
}

func TestTopIsChosenForEachSide(t *testing.T) {
	path := save(t, t.TempDir(), "f", ".model one\n.outputs z\n.names z\n1\n.end\n.model zero\n.outputs z\n.names z\n.end\n")
	for want, request := range map[string]Request{
		"equivalent": {Top: "zero"}, "different": {Top: "zero", RightTop: "one"}, "error": {Top: "two"},
	} {
		request.Left, request.Right = path, path
		if got, said := outcome(t, request); got != want {
			t.Errorf("%+v: got %s, want %s: %s", request, got, want, said)
		}
	}
}
