// Package split cuts a cube into children by fixing inputs, and checks that
// children make up their parent.
package split

import "github.com/lecast/lecast/internal/logic/cnf"

// Path names a part of a cube by the inputs that it fixes, in the order in which
// they were fixed. Input i is variable i+1. The empty path is the whole cube.
type Path []cnf.Lit

// Covers reports whether the paths leave no word of their cube out. It trusts
// nothing about how they were made: they must hold the leaves of a tree that
// branches both ways on one variable at each node.
func Covers(paths []Path) bool {
	branches := map[cnf.Lit][]Path{}
	for _, path := range paths {
		if len(path) == 0 {
			return true
		}
		branches[path[0]] = append(branches[path[0]], path[1:])
	}
	for literal, rest := range branches {
		if literal > 0 && Covers(rest) && Covers(branches[-literal]) {
			return true
		}
	}
	return false
}
