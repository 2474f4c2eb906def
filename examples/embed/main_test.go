package main

func Example() {
	main()
	// Output:
	// [0 8] [a1 a2 b1]
	// [50 4] [a2 b1 a1]
	// [70 0] [b1 a2 a1]
}
