package split

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/cnf"
)

// Children cuts the part of a cube at path on the first inputs of order, up to
// width of them, that still take both values there. With no such input it returns nil.
func Children(cube sim.Cube, path Path, order []int, width int) []Path {
	part, children := path.Restrict(cube), []Path{path}
	for _, input := range order {
		if len(children) == 1<<width {
			break
		}
		variable := cnf.Lit(input + 1)
		if len(fix(part, variable).Boxes) == 0 || len(fix(part, -variable).Boxes) == 0 {
			continue
		}
		var halves []Path
		for _, child := range children {
			halves = append(halves, append(slices.Clip(child), -variable), append(slices.Clip(child), variable))
		}
		children = halves
	}
	if len(children) == 1 {
		return nil
	}
	return children
}

// Restrict returns the words of a cube that lie on the path.
func (p Path) Restrict(cube sim.Cube) sim.Cube {
	for _, literal := range p {
		cube = fix(cube, literal)
	}
	return cube
}

func fix(cube sim.Cube, literal cnf.Lit) sim.Cube {
	input, value := int(literal)-1, uint32(1)
	if literal < 0 {
		input, value = int(-literal)-1, 0
	}
	part := sim.Cube{Assume: cube.Assume}
	for _, box := range cube.Boxes {
		i := slices.IndexFunc(box, func(f sim.Factor) bool { return slices.Contains(f.Inputs, input) })
		if i < 0 {
			part.Boxes = append(part.Boxes, append(slices.Clip(box), sim.Factor{Inputs: []int{input}, Rows: []uint32{value}}))
			continue
		}
		box, bit := slices.Clone(box), slices.Index(box[i].Inputs, input)
		box[i].Rows = slices.DeleteFunc(slices.Clone(box[i].Rows), func(row uint32) bool { return row>>bit&1 != value })
		if len(box[i].Rows) > 0 {
			part.Boxes = append(part.Boxes, box)
		}
	}
	return part
}
