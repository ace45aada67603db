package solver

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/logic/cnf"
)

// watchInterval is how often a solver's memory is held against the limit.
const watchInterval = 100 * time.Millisecond

// engine solves cubes inside a worker process.
type engine interface {
	solve(ctx context.Context, literals []cnf.Lit) reply
	close()
}

// ServeWorker must be the first call of main, and of TestMain in tests that solve.
// In a worker process it serves cubes and exits. In any other it returns at once.
func ServeWorker() {
	if len(os.Args) != 1 || os.Args[0] != workerName {
		return
	}
	if err := serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve() error {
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

	var e engine
	for replies := gob.NewEncoder(os.Stdout); ; {
		select {
		case <-ctx.Done():
			return nil
		case r := <-requests:
			if e == nil {
				var err error
				if e, err = r.Setup.engine(); err != nil {
					return err
				}
				defer e.close()
			}
			reply := e.solve(ctx, r.Literals)
			reply.Last = reply.Last || ctx.Err() != nil
			if err := replies.Encode(reply); err != nil || reply.Last {
				return err
			}
		}
	}
}

func (s *setup) engine() (engine, error) {
	formula, err := cnf.Read(bytes.NewReader(s.Formula))
	switch {
	case err != nil:
		return nil, err
	case s.Path == "":
		return newEmbedded(s, formula), nil
	}
	return newExternal(s, formula)
}

// watch waits until done is closed, and returns nil. If a limit or ctx comes
// first, it returns the answer that says so.
func (l Limits) watch(ctx context.Context, done <-chan struct{}, memory func() int64) *Answer {
	bounded, cancel := l.bound(ctx)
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
			return &Answer{Status: Timeout, Interrupted: ctx.Err() != nil}
		case <-ticks:
			if used := memory(); used > l.Memory {
				return new(Answer{}.failed(OutOfMemory, "used %d MiB, which is over the memory limit: raise solve.cube_memory, or use more cubes", used>>20))
			}
		}
	}
}
