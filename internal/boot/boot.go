// Package boot makes the command start sooner. It is imported for its effect,
// and only by main: a program that embeds sched keeps its own say over its heap.
package boot
