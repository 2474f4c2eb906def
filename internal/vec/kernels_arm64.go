//go:build !purego

package vec

// Best returns the fastest level that this processor runs. Every arm64 has NEON.
func Best() Level { return Vector }
