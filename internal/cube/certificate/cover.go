package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/proof"
)

// branch is a conjunction, and the clause that rules it out.
type branch struct {
	literals []cnf.Lit
	clause   proof.ID
}

// isSiblingOf reports whether the two differ only in the sign of their last literal.
func (b branch) isSiblingOf(other branch) bool {
	last := len(b.literals) - 1
	return last >= 0 && len(other.literals) == len(b.literals) && b.literals[last] == -other.literals[last] && slices.Equal(b.literals[:last], other.literals[:last])
}

// refuteCubes goes through the pieces as the leaves of one tree. It holds no more clauses than that is deep.
func (j Joining) refuteCubes(ctx context.Context, linker *proof.Linker, given proof.Renaming) error {
	var open []branch
	for cube := range partition.Cube(j.parts.Rule.Cubes()) {
		leaves := j.parts.Leaves(cube)
		for i, term := range j.parts.Rule.Terms(j.bridge.selectors, cube) {
			for _, path := range leaves {
				piece := Piece{cube, i, path}
				b, err := j.refute(linker, given, piece, slices.Concat(term, path))
				if err = cmp.Or(ctx.Err(), err); err != nil {
					return fmt.Errorf("the proof of cube %d: %w", cube, err)
				}
				for ; len(open) > 0 && b.isSiblingOf(open[len(open)-1]); open = open[:len(open)-1] {
					b = resolve(linker, given, open[len(open)-1], b)
				}
				open = append(open, b)
			}
		}
		j.parts.Progress(int64(cube) + 1)
	}
	if len(open) != 1 || len(open[0].literals) > 0 {
		return errors.New("the refuted cubes leave some words out")
	}
	return nil
}

func (j Joining) refute(linker *proof.Linker, given proof.Renaming, piece Piece, literals []cnf.Lit) (branch, error) {
	fragment, err := j.parts.Open(piece)
	if err != nil {
		return branch{}, err
	}
	for _, l := range literals {
		given.Assumed = append(given.Assumed, litOf(l))
	}
	conclusions, err := linker.Link(fragment, given)
	if err == nil && len(conclusions) != 1 {
		err = proof.ErrDamaged
	}
	if err != nil {
		return branch{}, err
	}
	return branch{literals, conclusions[0]}, nil
}

// resolve rules out the parent of two siblings.
func resolve(linker *proof.Linker, given proof.Renaming, a, b branch) branch {
	parent := branch{literals: a.literals[:len(a.literals)-1]}
	clause := make([]aig.Lit, len(parent.literals))
	for i, l := range parent.literals {
		clause[i] = litOf(-l).Through(given.Variables)
	}
	if parent.clause = linker.Add(clause, []proof.ID{a.clause, b.clause}); len(clause) > 0 {
		linker.Delete(a.clause, b.clause)
	}
	return parent
}

// litOf is a DIMACS literal as a solver's proof has it.
func litOf(l cnf.Lit) aig.Lit { return aig.Lit(sat.LitOf(l)) }
