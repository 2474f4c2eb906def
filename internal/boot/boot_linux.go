package boot

import (
	"syscall"
	"unsafe"
)

// probe shows where the heap is growing.
var probe []byte

// The libraries fill over a megabyte with tables before main begins, and in a
// virtual machine faulting that in page by page takes a fifth of a small run.
// So ask for huge pages there. This package imports only syscall, to be initialised before them.
func init() {
	const (
		hugePage = 2 << 20
		collapse = 25 // MADV_COLLAPSE, for the pages that are in use already
	)
	probe = make([]byte, 40<<10) // too large to go in a span that exists
	start := uintptr(unsafe.Pointer(&probe[0])) &^ (hugePage - 1)
	for _, advice := range []uintptr{syscall.MADV_HUGEPAGE, collapse} {
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, 2*hugePage, advice) // advice changes no data, and may be declined
	}
}
