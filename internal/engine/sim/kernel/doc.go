// Package kernel compiles a network to a nest of loops that evaluates it on 512
// words at a time, and runs it.
//
// The passes are, in order: hoist, schedule, gather, lower, allocate and emit.
// The first four map a network to a network. Allocation turns that into a
// program, which is emitted as AVX-512, AVX2 or NEON code, or interpreted.
package kernel
