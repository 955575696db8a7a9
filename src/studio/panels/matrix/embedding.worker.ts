import { expose } from 'comlink'
import { embeddingView } from './embedding-view.ts'

expose(embeddingView)
