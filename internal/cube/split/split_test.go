package split_test

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/testkit"
)

const inputs = 6

func onPath(path split.Path, word aig.Word) bool {
	return !slices.ContainsFunc(path, func(l cnf.Lit) bool { return word[max(l, -l)-1] != (l > 0) })
}

func inCube(cube sim.Cube, word aig.Word) bool {
	return slices.ContainsFunc(cube.Boxes, func(box sim.Box) bool {
		return !slices.ContainsFunc(box, func(f sim.Factor) bool {
			var row uint32
			for i, input := range f.Inputs {
				row |= uint32(aig.Const(word[input])) << i
			}
			return !slices.Contains(f.Rows, row)
		})
	})
}

func TestCoversNeverAcceptsAGap(t *testing.T) {
	accepted := 0
	for seed := range 3000 {
		random := testkit.Random(seed)
		paths := make([]split.Path, random.IntN(12))
		for i := range paths {
			for range 1 + random.IntN(3) {
				paths[i] = append(paths[i], cnf.Lit(1+random.IntN(3)).NotIf(random.IntN(2) == 0))
			}
		}
		if !split.Covers(paths) {
			continue
		}
		accepted++
		for number := range uint64(8) {
			if !slices.ContainsFunc(paths, func(p split.Path) bool { return onPath(p, aig.WordOf(number, 3)) }) {
				t.Fatalf("%v leaves out word %d", paths, number)
			}
		}
	}
	if accepted < 100 {
		t.Fatalf("only %d sets were accepted", accepted)
	}
}

func TestChildrenShareOutTheirParentsWords(t *testing.T) {
	rules := []partition.Rule{
		partition.Chunks(inputs, partition.Maj3, partition.Consecutive(inputs, 3, false)),
		partition.Fixed(inputs, []int{0, 4}),
		partition.Intervals(inputs, 5),
	}
	for seed := range 150 {
		random, rule := testkit.Random(seed), rules[seed%len(rules)]
		cube, order := rule.Words().Of(partition.Cube(random.Int64N(rule.Cubes()))), random.Perm(inputs)
		leaves := []split.Path{nil}
		for range 5 {
			i := random.IntN(len(leaves))
			if children := split.Children(cube, leaves[i], order, 1+random.IntN(2)); children != nil {
				leaves = slices.Replace(leaves, i, i+1, children...)
			}
		}
		if len(leaves) == 1 || !split.Covers(leaves) || split.Covers(leaves[1:]) {
			t.Fatalf("seed %d: %v must be a cover with no leaf to spare", seed, leaves)
		}
		for number := range uint64(1) << inputs {
			word := aig.WordOf(number, inputs)
			for _, leaf := range leaves {
				if inCube(leaf.Restrict(cube), word) != (inCube(cube, word) && onPath(leaf, word)) {
					t.Fatalf("seed %d: child %v is wrong on %s", seed, leaf, word)
				}
			}
		}
	}
}

func TestFixedInputsAreNotSplitOn(t *testing.T) {
	cube := partition.Fixed(3, []int{0, 2}).Words().Of(1)
	children := split.Children(cube, nil, []int{0, 2, 1}, 2)
	if !slices.EqualFunc(children, []split.Path{{-2}, {2}}, slices.Equal) {
		t.Fatalf("got %v", children)
	}
	if rest := split.Children(cube, children[0], []int{0, 2, 1}, 2); rest != nil {
		t.Fatalf("one word was split into %v", rest)
	}
}
