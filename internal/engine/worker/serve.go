package worker

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/cnf"
)

// watchInterval is how often a solver's memory is held against the limit.
const watchInterval = 100 * time.Millisecond

// Hosted is an engine that runs in a worker process.
type Hosted interface {
	// Host is called there, once.
	Host(Setup, *cnf.Formula) (Guest, error)
}

// Guest solves cubes inside a worker process, one at a time.
type Guest interface {
	Solve(context.Context, Cube) Reply
	Close()
}

// Serve serves cubes and exits, in a worker process. In any other it returns at once.
func Serve(find func(selector string) Hosted) {
	if len(os.Args) != 1 || os.Args[0] != workerName {
		return
	}
	if err := serve(find); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve(find func(selector string) Hosted) error {
	// A reply to a dead caller raises SIGPIPE, which must not forestall the cleaning up.
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	requests := make(chan request, 1)
	go func() {
		defer hangUp()
		for decoder := gob.NewDecoder(os.Stdin); ; {
			var r request
			if decoder.Decode(&r) != nil {
				return
			}
			requests <- r
		}
	}()

	var e Guest
	for replies := gob.NewEncoder(os.Stdout); ; {
		select {
		case <-ctx.Done():
			return nil
		case r := <-requests:
			if e == nil {
				formula, err := cnf.Read(bytes.NewReader(r.Setup.Formula))
				if err != nil {
					return err
				}
				if e, err = find(r.Setup.Selector).Host(*r.Setup, formula); err != nil {
					return err
				}
				defer e.Close()
			}
			reply := e.Solve(ctx, r.Cube)
			reply.Last = reply.Last || ctx.Err() != nil
			if err := replies.Encode(reply); err != nil || reply.Last {
				return err
			}
		}
	}
}

// Watch waits until done is closed, and returns nil. If a limit or ctx comes
// first, it returns the answer that says so.
func Watch(ctx context.Context, l solver.Limits, done <-chan struct{}, memory func() int64) *solver.Answer {
	bounded, cancel := l.Bound(ctx)
	defer cancel()
	var ticks <-chan time.Time
	if l.Memory > 0 {
		ticks = time.Tick(watchInterval)
	}
	for {
		select {
		case <-done:
			return nil
		case <-bounded.Done():
			return &solver.Answer{Status: solver.Timeout, Interrupted: ctx.Err() != nil}
		case <-ticks:
			if used := memory(); used > l.Memory {
				return new(solver.Answer{}.Failed(solver.OutOfMemory, "used %d MiB, which is over the memory limit: raise solve.cube_memory, or use more cubes", used>>20))
			}
		}
	}
}
