package solve

import (
	"context"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/lecast/lecast/internal/cube/certificate"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/cnf"
)

// Under --certify, a piece's proofs are in the journal's folder before its record is. So
// they reach a resumed run, and come back from a cluster, in the way that records do.

// certifies reports whether there are cubes, and each needs a proof.
func (r *run) certifies() bool { return r.problem.Circuit.Certify && r.problem.Cubes > 0 }

// proofs yields the name of the proof for each of a piece's terms, with the term's literals.
func (r *run) proofs(p piece) iter.Seq2[string, []cnf.Lit] {
	return func(yield func(string, []cnf.Lit) bool) {
		for i, term := range r.problem.Rule.Terms(r.problem.Variables, p.Cube) {
			if !yield(certificate.Piece{Cube: p.Cube, Term: i, Fixed: p.Fixed}.Name(), slices.Concat(term, p.Fixed)) {
				return
			}
		}
	}
}

func (r *run) solveWithProofs(ctx context.Context, s solver.Solver, p piece) (answer solver.Answer) {
	spent, folder := solver.Timed(0), r.journal().Folder
	for name, literals := range r.proofs(p) {
		answer = s.Solve(ctx, solver.Cube{Literals: literals, Proof: filepath.Join(folder, name)})
		if spent = spent.Plus(answer.Cost); answer.Status != solver.Unsat {
			break
		}
	}
	answer.Cost = spent
	return answer
}

// lacksProof reports whether a refuted piece must be solved again.
func (r *run) lacksProof(p piece) bool {
	if !r.certifies() {
		return false
	}
	for name := range r.proofs(p) {
		if _, err := os.Stat(filepath.Join(r.journal().Folder, name)); err != nil {
			return true
		}
	}
	return false
}

// storeProofs gathers them for aggregate, once they are of any use to it.
func (r *run) storeProofs() error {
	if !r.certifies() || r.job.Trial || r.Shard.Whole() && int64(len(r.listing.order)) < r.problem.Cubes {
		return nil
	}
	for _, cube := range r.ledger.cubes {
		if r.ledger.leaves(cube) == nil {
			return nil
		}
	}
	return r.Shard.StoreCubeProofs(r.job.Out, r.journal().Folder, func(yield func(string) bool) {
		for _, cube := range r.ledger.cubes {
			for _, path := range r.ledger.leaves(cube) {
				for name := range r.proofs(piece{cube, path}) {
					if !yield(name) {
						return
					}
				}
			}
		}
	})
}
