package kind

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/testkit"
)

func TestOrdersTakeTheSameBitOfEachWord(t *testing.T) {
	all := orders(12)
	if !slices.ContainsFunc(all, func(order []int) bool { return slices.Equal(order[:5], []int{3, 7, 11, 2, 6}) }) {
		t.Error("no order starts with the top bits of three words of four")
	}
	for _, order := range all {
		if sorted := slices.Sorted(slices.Values(order)); len(slices.Compact(sorted)) != 12 || sorted[11] != 11 {
			t.Errorf("%v is no permutation", order)
		}
	}
}

func TestNeighboursNeverRepeatAnInput(t *testing.T) {
	random := testkit.Random(1)
	pool, set, groups := []int{0, 1, 2, 3, 4, 5, 6}, []int{1, 2}, [][]int{{0, 1, 2}, {3, 4, 5}}
	for range 500 {
		set, groups = vary(random, set, pool), regroup(random, groups, pool)
		for _, inputs := range [][]int{set, slices.Concat(groups...)} {
			if len(inputs) == 0 || len(slices.Compact(slices.Sorted(slices.Values(inputs)))) != len(inputs) {
				t.Fatal(set, groups)
			}
		}
	}
}
