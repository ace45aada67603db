package sweep

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

func TestABlockShowsEveryWitnessThatFits(t *testing.T) {
	const inputs = 1000
	random := testkit.Random(1)
	for _, c := range []struct{ witnesses, width, shown int }{{1, 50, 1}, {40, inputs, 40}, {100, inputs, 64}, {256, 8, 256}} {
		witnesses := make([][]aig.Lit, c.witnesses)
		for k := range witnesses {
			for _, input := range random.Perm(inputs)[:c.width] {
				witnesses[k] = append(witnesses[k], aig.Node(1+input).Lit().NotIf(random.IntN(2) == 0))
			}
		}
		values := make([]uint64, 1+inputs)
		block(values[1:]).show(random, witnesses)
		missing := slices.IndexFunc(append(witnesses, []aig.Lit{aig.False}), func(witness []aig.Lit) bool {
			patterns := ^uint64(0)
			for _, l := range witness {
				patterns &= l.Bits(values)
			}
			return patterns == 0
		})
		if missing != c.shown {
			t.Errorf("%+v: witness %d is the first that is missing", c, missing)
		}
	}
}
