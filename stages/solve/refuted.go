package solve

import (
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/stages"
)

// Refuted counts the cubes of the job's problem that this solver has refuted in earlier runs.
func (s Stage) Refuted(job stages.Job) (int64, error) {
	r, err := s.open(job)
	if err != nil || r.folder == "" {
		return 0, err
	}
	refuted := map[partition.Cube]bool{}
	err = r.journal().Reader().Read(func(rec record) {
		if rec.Status == solver.Unsat && len(rec.Fixed) == 0 {
			refuted[rec.Cube] = true
		}
	})
	return int64(len(refuted)), err
}
