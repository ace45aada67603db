package ports_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/designtest"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

func TestNamesDecide(t *testing.T) {
	designtest.Check(t, []designtest.Case{
		{"moved", designtest.Reference, "aag 3 2 0 1 1\n2\n4\n7\n6 5 2\ni0 v\ni1 u\no0 z\n", "equivalent", ""},
		{"swapped", designtest.Reference, designtest.UnnamedReference + "i0 v\ni1 u\no0 z\n", "different", ""},
		{"outputs apart", designtest.Reference, designtest.UnnamedReference + "i0 u\ni1 v\no0 w\n", "equivalent", "outputs are matched by order"},
	})
}

func TestGlueKeepsGatesAndPorts(t *testing.T) {
	folder := t.TempDir()
	m, _, err := design.Load(t.Context(), design.Request{
		Left:  designtest.Save(t, folder, "l", "aag 5 2 1 2 2\n2\n4\n6 8\n10\n6\n8 2 4\n10 2 4\ni0 a\ni1 b\nl0 q\no0 x\no1 y\n"),
		Right: designtest.Save(t, folder, "r", "aag 4 2 1 2 1\n2\n4\n6 8\n6\n8\n8 2 4\ni0 b\ni1 a\nl0 s\no0 y\no1 x\n"),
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
	path := designtest.Save(t, t.TempDir(), "f", ".model one\n.outputs z\n.names z\n1\n.end\n.model zero\n.outputs z\n.names z\n.end\n")
	for want, request := range map[string]design.Request{
		"equivalent": {Top: "zero"}, "different": {Top: "zero", RightTop: "one"}, "error": {Top: "two"},
	} {
		request.Left, request.Right = path, path
		if got, said := designtest.Outcome(t, request); got != want {
			t.Errorf("%+v: got %s, want %s: %s", request, got, want, said)
		}
	}
}
