// Package parallel shares numbered tasks among goroutines that each have their own scratch space.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Each runs the tasks from 0 to count, in any order, and waits for them. A task is told which of up
// to so many workers runs it. The caller is worker 0, and no worker has two tasks at once.
func Each(workers, count int, task func(worker, index int)) {
	if workers = min(workers, count); workers <= 1 {
		for i := range count {
			task(0, i)
		}
		return
	}
	var taken atomic.Int64
	serve := func(worker int) {
		for i := taken.Add(1); i <= int64(count); i = taken.Add(1) {
			task(worker, int(i-1))
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		others.Go(func() { serve(worker) })
	}
	serve(0)
	others.Wait()
}
