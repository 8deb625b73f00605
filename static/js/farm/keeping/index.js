// Keeping the farm that is open.

// The farm to open, given the one that the server sent.
export async function opening(served) {
  return served;
}
