//go:build !linux

package heap

func askHugePages([]byte) {}
