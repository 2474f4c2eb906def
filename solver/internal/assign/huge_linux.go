package assign

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugeMatrix returns a matrix on huge pages and the function that frees it, or
// nil. Faulting small pages in can take longer than the first solve. The memory
// is mapped apart from the heap, since advice on the heap would outlast the matrix.
func hugeMatrix(entries int) (matrix []float64, free func()) {
	const worthwhile = 4 << 20
	if 8*entries < worthwhile {
		return nil, nil
	}
	bytes, err := unix.Mmap(-1, 0, 8*entries, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, nil
	}
	_ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) // it is only advice
	return unsafe.Slice((*float64)(unsafe.Pointer(&bytes[0])), entries), func() { _ = unix.Munmap(bytes) }
}
