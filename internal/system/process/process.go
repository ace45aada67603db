// Package process measures processes, and ends them by the session.
//
// A session, unlike a process group, holds everything that a script starts:
// timeout(1) and shells with job control make groups of their own.
package process

import (
	"os"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Usage is what processes have consumed.
type Usage struct {
	CPU time.Duration
	// Memory is resident, in bytes.
	Memory int64
}

// Session is the id of the process that began one.
type Session int

// followers lists the session's processes, but for its leader.
func (s Session) followers() []int {
	return slices.DeleteFunc(all(), func(pid int) bool {
		session, err := unix.Getsid(pid)
		return err != nil || Session(session) != s || Session(pid) == s
	})
}

// Usage adds up the followers' present memory, and their CPU time with that of
// the children they have waited for.
func (s Session) Usage() Usage { return measure(s.followers()) }

// Kill ends every process of the session but its leader.
func (s Session) Kill() {
	// A process can fork between the listing and the signal, so look until none is new.
	killed := map[int]bool{}
	for before := -1; len(killed) > before; {
		before = len(killed)
		for _, pid := range s.followers() {
			_ = unix.Kill(pid, unix.SIGKILL) // it may have ended
			killed[pid] = true
		}
	}
}

// Ended returns the CPU time and peak memory of a process and the children it waited for.
func Ended(state *os.ProcessState) Usage {
	return Usage{state.UserTime() + state.SystemTime(), state.SysUsage().(*syscall.Rusage).Maxrss * maxrssUnit}
}

// CPU returns the CPU time of this process.
func CPU() time.Duration { return clock(unix.CLOCK_PROCESS_CPUTIME_ID) }

// ThreadCPU returns the CPU time of the calling thread.
func ThreadCPU() time.Duration { return clock(unix.CLOCK_THREAD_CPUTIME_ID) }

func clock(id int32) time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(id, &now) // it fails only for a clock that does not exist
	return time.Duration(now.Nano())
}
