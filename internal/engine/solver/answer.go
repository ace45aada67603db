package solver

import (
	"fmt"
	"time"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Status is how the work on a cube ended. Only Unsat refutes it.
type Status string

// The statuses of a cube.
const (
	Unsat   Status = "unsat"
	Sat     Status = "sat"
	Timeout Status = "timeout"
	Error   Status = "error"
)

// Fault is the kind of an error.
type Fault string

// The faults. Only a crash is worth another try.
const (
	// Crashed also covers output that makes no sense.
	Crashed     Fault = "crashed"
	OutOfMemory Fault = "out_of_memory"
	TooWide     Fault = "too_wide"
	// Garbled is a claim of SAT that the text and the exit code disagree on.
	Garbled Fault = "garbled"
	// FalseModel is a claim of SAT with no counterexample to back it.
	FalseModel Fault = "false_model"
	// FalseProof is a claim of UNSAT with no proof to back it, where one was asked for.
	FalseProof Fault = "false_proof"
	// CannotWrite is a proof that the disk does not take.
	CannotWrite Fault = "cannot_write"
	// CannotStart is a program that the system will not run.
	CannotStart Fault = "cannot_start"
)

// IsFatal reports whether a fault makes the whole run an error.
func (f Fault) IsFatal() bool {
	return f == FalseModel || f == FalseProof || f == CannotWrite || f == CannotStart
}

// Unreported stands for a figure that the solver does not give.
const Unreported = -1

// Cost is what a cube took.
type Cost struct {
	// Seconds is CPU time.
	Seconds      float64 `json:"seconds"`
	Conflicts    int64   `json:"conflicts"`
	Propagations int64   `json:"propagations"`
	// PeakMemory is in bytes.
	PeakMemory int64 `json:"memory"`
}

// Timed is the cost of a cube of which only the CPU time is known.
func Timed(cpu time.Duration) Cost { return Cost{cpu.Seconds(), Unreported, Unreported, Unreported} }

// Plus is the cost of two runs, one after the other.
func (c Cost) Plus(other Cost) Cost {
	add := func(a, b int64) int64 {
		if a == Unreported || b == Unreported {
			return max(a, b)
		}
		return a + b
	}
	return Cost{c.Seconds + other.Seconds, add(c.Conflicts, other.Conflicts), add(c.Propagations, other.Propagations), max(c.PeakMemory, other.PeakMemory)}
}

// Answer is the outcome of a cube.
type Answer struct {
	Status Status
	Cost   Cost
	// Word is the counterexample, for Sat.
	Word aig.Word
	// Interrupted marks a Timeout that came from outside, before the cube's own limit.
	Interrupted bool
	// Fault and Message explain an Error.
	Fault   Fault
	Message string
}

// Failed returns an error that keeps the cost of a.
func (a Answer) Failed(fault Fault, format string, args ...any) Answer {
	return Answer{Status: Error, Cost: a.Cost, Fault: fault, Message: fmt.Sprintf(format, args...)}
}

// Unwritten returns the error of a proof that could not be stored.
func (a Answer) Unwritten(cause error) Answer {
	return a.Failed(CannotWrite, "could not write its proof: %v; once that is mended, the same command carries on", cause)
}
