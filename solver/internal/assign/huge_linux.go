package assign

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages behind a matrix that has not been touched yet.
// Faulting its small pages in can take longer than the first solve.
func preferHugePages(matrix []float64) {
	const worthwhile = 4 << 20
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(matrix))), 8*len(matrix))
	if len(bytes) >= worthwhile {
		skip := -uintptr(unsafe.Pointer(&bytes[0])) % uintptr(os.Getpagesize())
		_ = unix.Madvise(bytes[skip:], unix.MADV_HUGEPAGE) // it is only advice
	}
}
