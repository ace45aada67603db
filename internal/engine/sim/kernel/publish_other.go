//go:build !arm64 || !unix

package kernel

// publish has nothing to do: an x86-64 processor keeps its instruction caches up to date.
func publish([]byte) {}
