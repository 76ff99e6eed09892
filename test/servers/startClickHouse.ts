import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { findProgram, freePorts, serverFolder, startServer } from './startServer.ts'

const USERS = `<yandex>
  <profiles><default><max_threads>2</max_threads></default><reader><readonly>1</readonly></reader></profiles>
  <users>
    <default><password/><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></default>
    <reader><password/><networks><ip>127.0.0.1</ip></networks><profile>reader</profile><quota>default</quota></reader>
  </users>
  <quotas><default/></quotas>
</yandex>`

function configOf(folder, httpPort, tcpPort, tcpPorts) {
  const shards = tcpPorts.map(port => `<shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`)
  // The zone is not UTC, so that a timestamp that is read as local time shows.
  return `<yandex>
    <logger><level>warning</level><console>1</console></logger>
    <listen_host>127.0.0.1</listen_host><http_port>${httpPort}</http_port><tcp_port>${tcpPort}</tcp_port>
    <path>${folder}/</path><users_config>users.xml</users_config><mark_cache_size>100000000</mark_cache_size>
    <timezone>Pacific/Auckland</timezone><keep_alive_timeout>3</keep_alive_timeout>
    <remote_servers><pair>${shards.join('')}</pair></remote_servers>
  </yandex>`
}

/** Two servers, which are the shards of the cluster `pair`. Gives their URLs, and `stop`. */
export async function startClickHouse() {
  const program = findProgram('clickhouse-server', ['/usr/sbin'], 'clickhouse-server')
  const ports = await freePorts(4)
  const [httpPorts, tcpPorts] = [ports.slice(0, 2), ports.slice(2)]
  const urls = httpPorts.map(port => `http://127.0.0.1:${port}`)
  const starts = await Promise.allSettled(urls.map((url, index) => {
    const folder = serverFolder()
    writeFileSync(join(folder, 'users.xml'), USERS)
    writeFileSync(join(folder, 'config.xml'), configOf(folder, httpPorts[index], tcpPorts[index], tcpPorts))
    const ping = async () => (await fetch(`${url}/ping`)).text()
    return startServer({ program, args: [`--config-file=${join(folder, 'config.xml')}`], folder, ping, stopSignal: 'SIGKILL' })
  }))
  const stop = () => Promise.all(starts.map(start => start.value?.()))
  const failed = starts.find(({ status }) => status === 'rejected')
  if (!failed) return { urls, stop }
  await stop()
  throw failed.reason
}
