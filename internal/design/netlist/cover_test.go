package netlist

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

func TestCoversMatchTheirRows(t *testing.T) {
	for seed := range 500 {
		random, g := testkit.Random(seed), aig.New(1+seed%6)
		rows := make([]byte, g.Inputs()*(1+random.IntN(12)))
		for i := range rows {
			rows[i] = "01-"[random.IntN(3)]
		}
		lit := (&coverBuilder{graph: g}).build(rows, g.InputLits())
		for number := range uint64(1) << g.Inputs() {
			word, want := aig.WordOf(number, g.Inputs()), false
			for row := range slices.Chunk(rows, g.Inputs()) {
				want = want || slices.EqualFunc(row, word, func(entry byte, bit bool) bool { return entry == '-' || entry == '1' == bit })
			}
			if g.Evaluate(word, lit)[0] != want {
				t.Fatalf("the cover %s is wrong on %v", rows, word)
			}
		}
	}
}
