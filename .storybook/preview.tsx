import type { Preview } from '@storybook/react-vite'
import { useLayoutEffect, type ReactElement, type ReactNode } from 'react'

/** The table fills its parent, so each story gets one as high as the window. */
function Stage({ colorScheme, children }: { colorScheme: string, children: ReactNode }): ReactElement {
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = colorScheme
  }, [colorScheme])

  return (
    <div style={{ display: 'flex', flexDirection: 'column', height: '100vh', background: 'Canvas', color: 'CanvasText', fontFamily: 'system-ui, sans-serif' }}>
      {children}
    </div>
  )
}

const preview: Preview = {
  parameters: { layout: 'fullscreen', backgrounds: { disable: true } },
  globalTypes: {
    colorScheme: {
      description: 'The page\'s color-scheme',
      toolbar: {
        items: [{ value: 'light', title: 'Light', icon: 'sun' }, { value: 'dark', title: 'Dark', icon: 'moon' }],
        dynamicTitle: true,
      },
    },
  },
  initialGlobals: { colorScheme: 'light' },
  decorators: [(Story, { globals }) => <Stage colorScheme={globals.colorScheme as string}><Story /></Stage>],
}

export default preview
