package bdd

import (
	"cmp"
	"maps"
	"slices"
)

// Image is a new space, whose variables stand for some functions of an old one.
type Image struct {
	*Space
	// Range holds for just the values that the functions can take together.
	Range Function
	// Functions gives each of them anew: a variable, its complement or a constant.
	Functions []Function
}

// Image returns the values that the functions take where care holds, in a space
// with the given limit. That uses s up. If it exhausts s, the new space is exhausted too.
func (s *Space) Image(care Function, functions []Function, limit int64) Image {
	image := Image{Functions: make([]Function, len(functions))}
	if len(functions) > mostVariables || s.Exhausted() {
		image.Space = s.successor(-1)
		return image
	}
	levels, gone := s.place(functions)
	distinct := slices.SortedFunc(maps.Keys(levels), func(f, g Function) int { return cmp.Compare(levels[f], levels[g]) })
	relation := s.And(care, s.relate(distinct, levels))
	layers := s.unroll(s.exists(relation, gone), slices.Sorted(maps.Values(levels)))
	if layers.reorder(); s.Exhausted() {
		image.Space = s.successor(-1)
		return image
	}

	image.Space = s.successor(limit)
	variables := map[level]Function{}
	for _, layer := range layers.list {
		variables[layer.variable] = image.Variable()
	}
	for i, f := range functions {
		if image.Functions[i] = f; f.plain() != False {
			image.Functions[i] = variables[levels[f.plain()]] ^ f&1
		}
	}
	image.Range = layers.rebuild(image.Space)
	return image
}

// place gives each distinct plain function a variable, beside the one that sways
// it most. One that is a variable keeps it, and gone is the conjunction of the others.
func (s *Space) place(functions []Function) (levels map[Function]level, gone Function) {
	levels = map[Function]level{}
	sway := newSway(s)
	for _, f := range functions {
		f = f.plain()
		switch _, known := levels[f]; {
		case known || f == False:
		case f == s.variable(s.top(f)):
			levels[f] = s.top(f)
		default:
			levels[f] = sway.strongest(f) + level(len(levels)+1)
		}
	}
	gone = True
	for i := s.variables - 1; i >= 0; i-- {
		at := level(i) * spacing
		if _, kept := levels[s.variable(at)]; !kept {
			gone = s.node(at, False, gone)
		}
	}
	return levels, gone
}

// relate says that each function equals its variable. Joining neighbours first
// keeps the parts narrow everywhere else.
func (s *Space) relate(functions []Function, levels map[Function]level) Function {
	switch half := len(functions) / 2; len(functions) {
	case 0:
		return True
	case 1:
		return s.Xor(functions[0], s.variable(levels[functions[0]])).Not()
	default:
		return s.And(s.relate(functions[:half], levels), s.relate(functions[half:], levels))
	}
}
