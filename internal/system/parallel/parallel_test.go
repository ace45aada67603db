package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEachTaskRunsOnceAndNoWorkerHasTwo(t *testing.T) {
	for _, workers := range []int{1, 3, 50} {
		runs, busy := make([]int, 20), make([]atomic.Bool, workers)
		Each(workers, len(runs), func(worker, i int) {
			if busy[worker].Swap(true) {
				t.Errorf("worker %d has two tasks", worker)
			}
			runtime.Gosched()
			runs[i]++
			busy[worker].Store(false)
		})
		if slices.Min(runs) != 1 || slices.Max(runs) != 1 {
			t.Errorf("%d workers: %v", workers, runs)
		}
	}
}
