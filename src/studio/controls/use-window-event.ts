import { useEffect, useEffectEvent } from 'react'

export function useWindowEvent<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
): void {
  const onEvent = useEffectEvent(listener)
  useEffect(() => {
    const controller = new AbortController()
    window.addEventListener(type, (event) => onEvent(event), { signal: controller.signal })
    return () => controller.abort()
  }, [type])
}
