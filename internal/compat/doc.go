// Package compat holds no code, only the test that the exported API still serves programs written against the release.
//
// testdata has the release's types, as export data. The test loads today's, and asks apidiff for incompatible changes.
package compat
