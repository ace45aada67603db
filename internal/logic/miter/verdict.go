package miter

// Verdict is the answer for a whole miter.
type Verdict string

// Equivalent is only ever the result of a proof, and Different of a replay.
const (
	Equivalent Verdict = "equivalent"
	Different  Verdict = "different"
	Undecided  Verdict = "undecided"
)

// Standing is what is known of one pair of outputs.
type Standing string

// The standings of a pair.
const (
	Proved  Standing = "proved"
	Differs Standing = "different"
	Open    Standing = "open"
)

// Method names what settled a pair, such as "hashing" or "sat". It is empty for an open pair.
type Method string

// Outcome is a pair's standing, and what settled it.
type Outcome struct {
	Standing Standing
	Method   Method
}
