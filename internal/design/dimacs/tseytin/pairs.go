package tseytin

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// asPair returns the two literals that differ exactly when l holds, if l is an XOR.
func asPair(g *aig.Graph, l aig.Lit) (miter.Pair, bool) {
	if g.IsGate(l.Node()) {
		if choice, ok := g.AsChoice(l.Node()); ok && choice.IsXor() {
			return miter.Pair{Left: choice.Cond, Right: choice.Else.NotIf(l.Inverted())}, true
		}
	}
	return miter.Pair{Left: l, Right: aig.False}, false
}

// openOr returns a pair for each term of the OR of lits, looking through OR
// gates, and counts the XORs. It skips the literals in seen, and adds to them.
func openOr(g *aig.Graph, lits []aig.Lit, seen []bool) (pairs []miter.Pair, xors int) {
	stack := slices.Clone(lits)
	slices.Reverse(stack)
	for len(stack) > 0 {
		l := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[l] {
			continue
		}
		seen[l] = true
		switch pair, isXor := asPair(g, l); {
		case isXor:
			pairs, xors = append(pairs, pair), xors+1
		case l.Inverted() && g.IsGate(l.Node()):
			stack = append(stack, g.Gate(l.Node()).B.Not(), g.Gate(l.Node()).A.Not())
		default:
			pairs = append(pairs, pair)
		}
	}
	return pairs, xors
}

// assertion picks the clause that looks most like a miter's output: the one
// with most XORs, and then the one on the latest gate.
func assertion(g *aig.Graph, clauses [][]aig.Lit) int {
	seen := make([]bool, 2*g.Nodes())
	best, mostXors, latest := 0, 0, aig.False
	for i, lits := range clauses {
		if len(lits) == 0 {
			continue
		}
		if _, xors := openOr(g, lits, seen); xors > mostXors || xors == mostXors && slices.Max(lits) > latest {
			best, mostXors, latest = i, xors, slices.Max(lits)
		}
	}
	return best
}

// differences returns pairs of which one differs exactly when the clause holds,
// or nil if the clause is not mostly XORs.
func differences(g *aig.Graph, lits []aig.Lit) []miter.Pair {
	if pairs, xors := openOr(g, lits, make([]bool, 2*g.Nodes())); 2*xors >= len(pairs) {
		return pairs
	}
	return nil
}

// samePairs reports whether two lists hold the same XORs.
func samePairs(a, b []miter.Pair) bool {
	set := func(pairs []miter.Pair) map[miter.Pair]bool {
		set := map[miter.Pair]bool{}
		for _, pair := range pairs {
			low, high := min(pair.Left, pair.Right), max(pair.Left, pair.Right)
			set[miter.Pair{Left: low.Node().Lit(), Right: high.NotIf(low.Inverted())}] = true
		}
		return set
	}
	return maps.Equal(set(a), set(b))
}

// orient turns the pairs so that outputs which share gates are on the same side.
// It follows the strongest ties first, so it is exact when the two circuits
// share no gate, and a good guess when they share some.
func orient(g *aig.Graph, pairs []miter.Pair) {
	ties := sharing(g, pairs)
	links := slices.SortedFunc(maps.Keys(ties), func(a, b [2]int) int {
		return cmp.Or(cmp.Compare(max(ties[b], -ties[b]), max(ties[a], -ties[a])), slices.Compare(a[:], b[:]))
	})
	// A union-find forest, in which turned says that a pair is opposite to its parent.
	parent, size, turned := make([]int, len(pairs)), make([]int, len(pairs)), make([]bool, len(pairs))
	for i := range parent {
		parent[i], size[i] = i, 1
	}
	find := func(i int) (root int, opposite bool) {
		for ; parent[i] != i; i = parent[i] {
			opposite = opposite != turned[i]
		}
		return i, opposite
	}
	for _, link := range links {
		a, aOpposite := find(link[0])
		b, bOpposite := find(link[1])
		if size[a] < size[b] {
			a, b = b, a
		}
		if a != b {
			parent[b], size[a], turned[b] = a, size[a]+size[b], aOpposite != bOpposite != (ties[link] < 0)
		}
	}
	// In each tree, the side that mostly has the earlier gates is the left.
	votes := make([]int, len(pairs))
	for i, pair := range pairs {
		if root, opposite := find(i); opposite == (pair.Left < pair.Right) {
			votes[root]--
		} else {
			votes[root]++
		}
	}
	for i, pair := range pairs {
		if root, opposite := find(i); opposite != (votes[root] < 0) && pair.Right != aig.False {
			pairs[i] = miter.Pair{Left: pair.Right, Right: pair.Left}
		}
	}
}

// sharing counts, for two pairs, how often the cone of one runs into that of the
// other on the same side, less how often it does so on the opposite side.
func sharing(g *aig.Graph, pairs []miter.Pair) map[[2]int]int {
	ties := map[[2]int]int{}
	// owner has, for each gate, 1 plus the number of an output that reads it.
	// Output 2i is the left of pair i, and 2i+1 its right.
	owner := make([]int32, g.Nodes())
	claim := func(n aig.Node, claimant int32) {
		switch a, b := int(claimant-1), int(owner[n]-1); {
		case !g.IsGate(n):
		case owner[n] == 0:
			owner[n] = claimant
		case a/2 != b/2:
			ties[[2]int{min(a, b) / 2, max(a, b) / 2}] += 1 - 2*((a^b)&1)
		}
	}
	for i, pair := range pairs {
		claim(pair.Left.Node(), int32(2*i+1))
		claim(pair.Right.Node(), int32(2*i+2))
	}
	for n := g.End() - 1; g.IsGate(n); n-- {
		if owner[n] != 0 {
			claim(g.Gate(n).A.Node(), owner[n])
			claim(g.Gate(n).B.Node(), owner[n])
		}
	}
	return ties
}
