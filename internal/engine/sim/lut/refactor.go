package lut

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

const (
	// A cut may grow this wide on its way to where its paths meet again.
	maxFrontier = maxLeaves + 4
	// maxCone bounds the gates above a cut.
	maxCone = 32
	// sharedPenalty puts off expanding a leaf that other gates read, since it cannot be freed.
	sharedPenalty = 5
)

// Refactor collapses small cones to truth tables, and rebuilds those that
// decompose into fewer gates. It finds, say, the chain of majority gates in a
// comparator that was written as a sum of products.
// With sideways it also takes rebuilds of equal size, which open up new savings.
func Refactor(n *Network, sideways bool) *Network {
	r := refactoring{editor: newEditor(n), tables: map[aig.Node]*truth{}, failed: map[truth]int{}}
	for node := n.FirstGate(); node < n.End(); node++ {
		if r.uses[node] > 0 {
			r.improve(node, sideways)
		}
		r.depth[node] = r.depthOf(&r.Gates[node])
	}
	return r.result()
}

type refactoring struct {
	editor
	tables map[aig.Node]*truth
	store  [maxCone + 1]truth
	// failed has the highest limit with which a function did not decompose.
	failed map[truth]int
}

// improve tries the cuts of a node that are narrower than their neighbours in
// the order of growth, and takes the one that saves most.
func (r *refactoring) improve(node aig.Node, sideways bool) {
	leaves, cone := slices.Clone(r.Gates[node].Fanins()), []aig.Node{node}
	var bestSteps []step
	var bestLeaves []aig.Node
	bestSaving := 0
	if sideways {
		bestSaving = -1
	}
	for len(cone) <= maxCone && len(leaves) <= maxFrontier {
		next, growth := r.cheapestLeaf(leaves, cone)
		if len(cone) > 1 && len(leaves) > 0 && len(leaves) <= maxLeaves && growth > 0 {
			freed := r.freed(node, leaves)
			if steps, ok := r.rebuild(node, leaves, freed-bestSaving-1); ok {
				bestSteps, bestLeaves, bestSaving = steps, slices.Clone(leaves), freed-len(steps)
			}
		}
		if next < 0 {
			break
		}
		cone = append(cone, leaves[next])
		leaves = slices.Delete(leaves, next, next+1)
		for _, fanin := range r.Gates[cone[len(cone)-1]].Fanins() {
			if !slices.Contains(leaves, fanin) && !slices.Contains(cone, fanin) {
				leaves = append(leaves, fanin)
			}
		}
	}
	if bestSteps != nil {
		r.install(node, bestLeaves, bestSteps)
	}
}

// cheapestLeaf returns the leaf to expand next, or -1, and how much that widens the cut.
func (r *refactoring) cheapestLeaf(leaves, cone []aig.Node) (best, growth int) {
	best, growth = -1, 3
	least := 0
	for i, leaf := range leaves {
		if leaf < r.FirstGate() {
			continue
		}
		added := -1
		for _, fanin := range r.Gates[leaf].Fanins() {
			if !slices.Contains(leaves, fanin) && !slices.Contains(cone, fanin) {
				added++
			}
		}
		outside := int(r.uses[leaf])
		for _, reader := range cone {
			if slices.Contains(r.Gates[reader].Fanins(), leaf) {
				outside--
			}
		}
		if rank := 2*added + sharedPenalty*min(outside, 1); best < 0 || rank < least || rank == least && r.depth[leaf] > r.depth[leaves[best]] {
			best, growth, least = i, added, rank
		}
	}
	return best, growth
}

// freed counts the gates that die if node reads the leaves directly, node included.
func (r *refactoring) freed(node aig.Node, leaves []aig.Node) int {
	for _, leaf := range leaves {
		r.uses[leaf]++
	}
	freed := r.useGate(&r.Gates[node], -1)
	r.useGate(&r.Gates[node], 1)
	for _, leaf := range leaves {
		r.uses[leaf]--
	}
	return int(freed)
}

// rebuild returns at most limit steps that compute node from the leaves.
func (r *refactoring) rebuild(node aig.Node, leaves []aig.Node, limit int) ([]step, bool) {
	if limit < max(1, len(leaves)/2) {
		return nil, false
	}
	f := *r.collapse(node, leaves)
	if r.failed[f] >= limit {
		return nil, false
	}
	order := make([]int, len(leaves))
	for v := range order {
		order[v] = v
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.depth[leaves[a]], r.depth[leaves[b]]) })
	steps, ok := decompose(f, order, limit)
	if !ok {
		r.failed[f] = limit
	}
	// The steps are trusted only once they give the same table back.
	return steps, ok && compose(steps) == f
}

// collapse returns node as a function of the leaves.
func (r *refactoring) collapse(node aig.Node, leaves []aig.Node) *truth {
	clear(r.tables)
	r.tables[0] = &truth{}
	for v, leaf := range leaves {
		r.tables[leaf] = &columns[v]
	}
	used := 0
	var evaluate func(aig.Node) *truth
	evaluate = func(node aig.Node) *truth {
		t := r.tables[node]
		if t == nil {
			gate := &r.Gates[node]
			t = &r.store[used]
			used++
			t.apply(gate.Table, evaluate(gate.In[0]), evaluate(gate.In[1]), evaluate(gate.In[2]))
			r.tables[node] = t
		}
		return t
	}
	return evaluate(node)
}

func compose(steps []step) truth {
	values, last := columns, 0
	for _, s := range steps {
		last = s.variables[0]
		values[last].apply(s.table, &values[last], &values[s.variables[1]], &values[s.variables[2]])
	}
	return values[last]
}

// install puts the steps in node's place. Each is 0 on zeros, so none needs inverting.
func (r *refactoring) install(node aig.Node, variables []aig.Node, steps []step) {
	for i, s := range steps {
		v := s.variables
		gate, _ := Form(s.table, variables[v[0]].Lit(), variables[v[1]].Lit(), variables[v[2]].Lit())
		if i == len(steps)-1 {
			r.replace(node, gate)
		} else {
			r.uses, r.depth = append(r.uses, 0), append(r.depth, r.depthOf(&gate))
			variables[v[0]] = r.Append(gate)
		}
	}
}
