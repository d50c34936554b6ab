export function gcd(left: number, right: number): number {
  return right === 0 ? left : gcd(right, left % right);
}
