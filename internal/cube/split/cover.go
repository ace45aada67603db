// Package split cuts a cube into children by fixing inputs, and checks that
// children make up their parent.
package split

import (
	"maps"
	"slices"

	"github.com/lecast/lecast/internal/logic/cnf"
)

// Path names a part of a cube by the inputs that it fixes, in the order in which
// they were fixed. Input i is variable i+1. The empty path is the whole cube.
type Path []cnf.Lit

// Covers reports whether the paths leave no word of their cube out. It trusts
// nothing about how they were made: they must hold the leaves of a tree that
// branches both ways on one variable at each node.
func Covers(paths []Path) bool { return Leaves(paths) != nil }

// Leaves returns those of such a tree from left to right, or nil if the paths hold none.
func Leaves(paths []Path) []Path { return leavesBelow(paths, 0) }

func leavesBelow(paths []Path, depth int) []Path {
	branches := map[cnf.Lit][]Path{}
	for _, path := range paths {
		if len(path) == depth {
			return []Path{path}
		}
		branches[path[depth]] = append(branches[path[depth]], path)
	}
	for _, literal := range slices.Sorted(maps.Keys(branches)) {
		if literal > 0 {
			break
		}
		if low, high := leavesBelow(branches[literal], depth+1), leavesBelow(branches[-literal], depth+1); low != nil && high != nil {
			return append(low, high...)
		}
	}
	return nil
}
