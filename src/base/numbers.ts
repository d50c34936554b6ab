export function gcd(left: number, right: number): number {
  return right === 0 ? left : gcd(right, left % right);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
