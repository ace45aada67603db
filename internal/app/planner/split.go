package planner

import (
	"context"
	"time"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/stages/sample"
)

// offerSplit tries an engine on the cubes that it asks for. It either decides a cube soon or
// never, so a sample forecasts nothing, and the choice counts only if all of them are solved.
func (r *race) offerSplit(ctx context.Context, name string) error {
	// A miter with such inputs is most likely its kind, and the gain is then far more than this share.
	const share = 0.25
	if r.best.decided() || time.Until(r.until(samplingShare)).Seconds() < trivial {
		return nil
	}
	choice := r.asked.withSolver(name).withKind(kind.Inputs)
	if choice.Partition.Inputs = engine.Lookup(name).(solver.Splitter).Split(r.circuit.Miter); len(choice.Partition.Inputs) == 0 {
		return nil
	}
	// Each size leaves half of the time to the other engines.
	for size := trialCubes; ; size *= trialCubes {
		t, err := r.try(ctx, choice, effort{sample.Size(size), r.job.Workers, after(time.Until(r.end).Seconds()/2, r.until(share))})
		if t.decided() {
			r.offer(t)
		}
		if err != nil || t.decided() || t.LowerBound || int64(size) >= t.Cubes {
			return err
		}
	}
}
